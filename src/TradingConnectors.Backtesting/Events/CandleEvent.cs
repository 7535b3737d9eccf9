namespace TradingConnectors.Backtesting;

/// <summary>A candle has closed. The event's exchange time is its close.</summary>
public sealed class CandleEvent : MarketEvent
{
    /// <summary>The candle.</summary>
    public required Candle Candle { get; init; }
}
