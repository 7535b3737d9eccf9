namespace TradingConnectors.Backtesting;

/// <summary>The data is interrupted. The book is unknown until the next <see cref="BookEvent"/>.</summary>
public sealed class GapEvent : MarketEvent;
