namespace TradingConnectors.Backtesting;

/// <summary>Funding falls due.</summary>
public sealed class FundingEvent : MarketEvent
{
    /// <summary>The part of a position's value that longs pay.</summary>
    public required decimal Rate { get; init; }

    /// <summary>The price that positions are valued at; null for the latest oracle or mark price.</summary>
    public decimal? Price { get; init; }
}
