namespace TradingConnectors.Backtesting;

/// <summary>One of the sequences in a merge, and its next event.</summary>
internal class Feed(string name, DateTimeOffset start, IEnumerable<MarketEvent> events) : IDisposable
{
    private IEnumerator<MarketEvent>? _events;

    public string Name => name;

    /// <summary>A time that none of its events comes before. It is not opened until the merge gets there.</summary>
    public DateTimeOffset Start => start;

    /// <summary>The event that it has last read. Only the feed that the merge has just yielded has also delivered it.</summary>
    public MarketEvent Current { get; private set; } = null!;

    public bool IsFinished { get; private set; }

    public bool MoveNext()
    {
        _events ??= events.GetEnumerator();
        if (!_events.MoveNext())
        {
            IsFinished = true;
            Dispose();
            return false;
        }

        var next = _events.Current ?? throw new MarketDataException(name, "one of its events is null");
        var earliest = Current?.ReceiveTime ?? start;
        if (next.ReceiveTime < earliest)
        {
            throw new MarketDataException(name, $"its events are out of order, since one received at {MessageText.Time(next.ReceiveTime)} follows {MessageText.Time(earliest)}");
        }

        Current = next;
        return true;
    }

    public void Dispose()
    {
        _events?.Dispose();
        _events = null;
    }
}
