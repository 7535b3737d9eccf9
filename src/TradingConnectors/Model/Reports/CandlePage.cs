namespace TradingConnectors.Venues;

/// <summary>The exchange's candles in one range of time.</summary>
public sealed record CandlePage
{
    /// <summary>The candles, oldest first. The newest may be unfinished, and intervals without trades may be missing.</summary>
    public required IReadOnlyList<Candle> Candles { get; init; }

    /// <summary>The time on the exchange's clock up to which the answer holds every trade. A candle that closes by then is final.</summary>
    public required DateTimeOffset CompleteUpTo { get; init; }
}
