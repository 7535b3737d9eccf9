namespace TradingConnectors.Backtesting;

/// <summary>One venue of a backtest. The name is its connector's, as its events carry it.</summary>
internal sealed record RecordedVenue(string Name, SimulatedExchange Exchange, MarketDataSource Data);
