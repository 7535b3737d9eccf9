namespace TradingConnectors.Backtesting;

/// <summary>The market's reference prices.</summary>
public sealed class MarkEvent : MarketEvent
{
    /// <summary>The price that values positions and fires triggers.</summary>
    public required decimal MarkPrice { get; init; }

    /// <summary>The price from outside the exchange.</summary>
    public decimal? OraclePrice { get; init; }

    /// <summary>The expected rate of the next payment. Only a <see cref="FundingEvent"/> charges one.</summary>
    public decimal? FundingRate { get; init; }

    /// <summary>When that payment is due.</summary>
    public DateTimeOffset? NextFundingTime { get; init; }
}
