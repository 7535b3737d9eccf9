namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>How far the exchange has got with its ids and its funding.</summary>
internal sealed record Counters
{
    /// <summary>Beyond 32 bits, as the exchange's ids are.</summary>
    public ulong LastOrderId { get; set; } = 40_000_000_000;

    public ulong LastTwapId { get; set; }

    public ulong LastLiquidationId { get; set; }

    /// <summary>In Unix milliseconds; the exchange's start until its first funding.</summary>
    public long LastFundingAt { get; set; }
}
