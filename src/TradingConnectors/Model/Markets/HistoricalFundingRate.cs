namespace TradingConnectors;

/// <summary>The funding rate that a perpetual market paid at one time.</summary>
public sealed record HistoricalFundingRate
{
    /// <summary>The market.</summary>
    public required string TradingPair { get; init; }

    /// <summary>The part of a position's value that was paid for one funding period. Longs pay when it is positive.</summary>
    public required decimal Rate { get; init; }

    /// <summary>When it was paid, by the exchange's clock.</summary>
    public required DateTimeOffset Timestamp { get; init; }

    /// <summary>The price that positions were valued at; null if the exchange does not say.</summary>
    public decimal? Price { get; init; }
}
