namespace TradingConnectors;

/// <summary>A market's reference prices and funding rate at one moment.</summary>
public sealed record MarketPrices
{
    /// <summary>The market.</summary>
    public required string TradingPair { get; init; }

    /// <summary>The price that the exchange values positions at, and fires triggers on.</summary>
    public required decimal MarkPrice { get; init; }

    /// <summary>The price from outside the exchange; null for a spot market.</summary>
    public decimal? OraclePrice { get; init; }

    /// <summary>The expected rate of the next payment, which is hourly on Hyperliquid and dYdX. Longs pay when it is positive. Null for a spot market.</summary>
    public decimal? FundingRate { get; init; }
}
