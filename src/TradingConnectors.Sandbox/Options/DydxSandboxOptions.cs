namespace TradingConnectors.Sandbox;

/// <summary>The port and fees of a sandbox's dYdX side. A fee rate is a part of a fill's value, with at most 6 decimals.</summary>
public sealed class DydxSandboxOptions
{
    /// <summary>The node's gRPC port on 127.0.0.1. The default, 0, picks a free one.</summary>
    public int GrpcPort { get; set; }

    /// <summary>The maker's fee, from -0.1 to 0.1; negative for a rebate. The default is 0.0001.</summary>
    public decimal MakerFeeRate { get; set; } = 0.0001m;

    /// <summary>The taker's fee, from 0 to 0.1. The default is 0.0005.</summary>
    public decimal TakerFeeRate { get; set; } = 0.0005m;

    internal DydxSandboxOptions Copy() => (DydxSandboxOptions)MemberwiseClone();
}
