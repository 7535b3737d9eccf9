namespace TradingConnectors.Backtesting;

/// <summary>A candle as its file has it, before its interval is known. It holds no reference, so that it can be written to disk as it is.</summary>
internal readonly record struct CandleRow
{
    public required long Line { get; init; }

    /// <summary>The position of its pair among those that its file has shown so far.</summary>
    public int Market { get; init; }

    public required DateTimeOffset Time { get; init; }

    /// <summary>The close, in a file that has both times.</summary>
    public DateTimeOffset? CloseTime { get; init; }

    public required decimal Open { get; init; }

    public required decimal High { get; init; }

    public required decimal Low { get; init; }

    public required decimal Close { get; init; }

    public required decimal Volume { get; init; }

    public long TradeCount { get; init; }
}
