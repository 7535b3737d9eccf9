namespace TradingConnectors.Workers;

/// <summary>
/// What the readers of one pair's source candles share: what the stream has shown, the last page that was read, and when the next
/// may be. It is reached only through the gate.
/// </summary>
internal sealed class CandleFeed(Effects effects)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    // These came with no loss of the stream in between, so each but the newest is final.
    private readonly List<Candle> _streamed = [];
    private CandleRange? _lastPage;
    private bool _isBeingRead;
    private (DateTimeOffset Wanted, int Count) _failures;

    /// <summary>Rises whenever a reader should look again.</summary>
    public long Version { get; private set; }

    /// <summary>When the newest streamed candle opened. The exchange's clock has got at least that far.</summary>
    public DateTimeOffset NewestOpen { get; private set; }

    /// <summary>No read begins before this time on the connector's clock.</summary>
    public TimeSpan PausedUntil { get; private set; }

    public void Report(Candle candle)
    {
        if (_streamed.Count > 0 && candle.OpenTime <= _streamed[^1].OpenTime)
        {
            if (candle.OpenTime == _streamed[^1].OpenTime)
            {
                _streamed[^1] = candle;
            }

            return;
        }

        if (_streamed.Count == CandleGrid.PageSize)
        {
            _streamed.RemoveAt(0);
        }

        _streamed.Add(candle);
        if (candle.OpenTime > NewestOpen)
        {
            NewestOpen = candle.OpenTime;
            PausedUntil = TimeSpan.Zero;
        }

        NoteChange();
    }

    /// <summary>A change of a candle may have been missed.</summary>
    public void LoseStream() => _streamed.Clear();

    public void RetryNow()
    {
        PausedUntil = TimeSpan.Zero;
        NoteChange();
    }

    /// <summary>The final candles from an open time on, for a page's length at most; null if that one is not known to be final.</summary>
    public CandleRange? Find(DateTimeOffset since, TimeSpan pageLength)
    {
        if (_streamed.Count > 0 && _streamed[0].OpenTime <= since && since < _streamed[^1].OpenTime)
        {
            return new CandleRange(since, Times.Min(_streamed[^1].OpenTime, since + pageLength), _streamed.FindAll(candle => candle.OpenTime >= since));
        }

        return _lastPage is { } page && page.Covers(since) ? page : null;
    }

    /// <summary>False if another reader is reading, or the feed has changed since that version.</summary>
    public bool TryBeginRead(long version)
    {
        if (_isBeingRead || version != Version)
        {
            return false;
        }

        _isBeingRead = true;
        return true;
    }

    /// <summary>Takes the page, or null if the read failed. Reads that do not get as far as was wanted come ever further apart.</summary>
    public void EndRead(CandleRange? page, DateTimeOffset wanted, TimeSpan now)
    {
        _isBeingRead = false;
        _lastPage = page ?? _lastPage;
        if (page is null || page.Until < wanted)
        {
            var earlier = _failures.Wanted == wanted ? _failures.Count : 0;
            _failures = (wanted, earlier + 1);
            PausedUntil = now + Backoff.Pause(FirstPause, earlier, LongestPause);
        }

        NoteChange();
    }

    private void NoteChange()
    {
        Version++;
        effects.Wake(this);
    }
}
