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

    /// <summary>The time between funding payments; null for a spot market, or if the venue does not say.</summary>
    public TimeSpan? FundingPeriod { get; init; }

    /// <summary>When the next payment is due, by the exchange's clock; null for a spot market, or if the venue does not say.</summary>
    public DateTimeOffset? NextFundingTime { get; init; }

    /// <summary>When these prices were true, by the exchange's clock. A venue may leave it out, and the time of its report is then taken.</summary>
    public DateTimeOffset Timestamp { get; init; }

    /// <summary>Compares the market and the figures, but not the times.</summary>
    public bool Equals(MarketPrices? other) =>
        other is not null && (TradingPair, MarkPrice, OraclePrice, FundingRate) == (other.TradingPair, other.MarkPrice, other.OraclePrice, other.FundingRate);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(TradingPair, MarkPrice, OraclePrice, FundingRate);
}
