namespace TradingConnectors.Sandbox;

/// <summary>The port, fees, lag and limit of a sandbox's dYdX side. A fee rate is a fraction of a fill's value, with at most 6 decimals.</summary>
public sealed class DydxSandboxOptions
{
    /// <summary>The node's gRPC port on 127.0.0.1. The default, 0, picks a free one.</summary>
    public int GrpcPort { get; set; }

    /// <summary>The maker's fee, from -0.1 to 0.1; negative for a rebate. The default is 0.0001.</summary>
    public decimal MakerFeeRate { get; set; } = 0.0001m;

    /// <summary>The taker's fee, from 0 to 0.1. The default is 0.0005.</summary>
    public decimal TakerFeeRate { get; set; } = 0.0005m;

    /// <summary>The calls that the node answers in any minute, for all clients together; by default there is no limit. Public nodes have one, such as 250.</summary>
    public int? NodeCallsPerMinute { get; set; }

    /// <summary>How far the indexer trails the chain, up to 10 minutes. On the system's clock the default is half a block, at most 250 ms. On any other clock it is zero.</summary>
    public TimeSpan? IndexerLag { get; set; }

    internal DydxSandboxOptions Copy() => (DydxSandboxOptions)MemberwiseClone();
}
