namespace TradingConnectors.Strategies;

/// <summary>The last candle that the strategy has handled in each series, in this run or an earlier one.</summary>
internal sealed class CandleProgress
{
    private readonly Lock _lock = new();
    private readonly OrderedDictionary<(string Pair, TimeSpan Interval), DateTimeOffset> _handled = [];

    /// <summary>Whether a candle has been handled since the last <see cref="Save"/>.</summary>
    public bool HasChanged { get; private set; }

    /// <summary>When the last handled candle opened. Any thread may ask.</summary>
    public DateTimeOffset? LastOf(CandleSeries series)
    {
        lock (_lock)
        {
            return _handled.TryGetValue((series.TradingPair, series.Interval), out var openTime) ? openTime : null;
        }
    }

    public void NoteHandled(CandleSeries series)
    {
        lock (_lock)
        {
            _handled[(series.TradingPair, series.Interval)] = series.Last.OpenTime;
            HasChanged = true;
        }
    }

    public List<SavedCandle> Save()
    {
        HasChanged = false;
        return [.. _handled.Select(each => new SavedCandle(each.Key.Pair, each.Key.Interval, each.Value))];
    }

    public void Restore(List<SavedCandle> saved) => saved.ForEach(candle => _handled[(candle.TradingPair, candle.Interval)] = candle.OpenTime);
}
