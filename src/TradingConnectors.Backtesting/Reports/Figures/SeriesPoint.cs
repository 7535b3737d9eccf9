namespace TradingConnectors.Backtesting;

internal readonly record struct SeriesPoint(DateTimeOffset Time, decimal Value);
