namespace TradingConnectors.Backtesting;

/// <summary>
/// How far the mid price lay in our favour some time after our fills, in basis points of their value and before fees. A figure is
/// null if no such fill could be measured.
/// </summary>
internal sealed record Markout(TimeSpan Horizon, decimal? Maker, long MakerFills, decimal? Taker, long TakerFills);
