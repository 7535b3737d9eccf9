namespace TradingConnectors.Backtesting;

/// <summary>How far a backtest has come.</summary>
public sealed record BacktestProgress
{
    /// <summary>The time of the latest market event that has been read.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>How many market events have been read, of all venues.</summary>
    public required long MarketEvents { get; init; }
}
