namespace TradingConnectors.Backtesting;

/// <summary>Follows whether one market's book is known: it finds the gaps, and drops the deltas that have no book to change.</summary>
internal sealed class BookContinuity(TimeSpan maxSilence, IEnumerable<RecordedGap> recordedGaps)
{
    private const int SpacingsInGap = 5;

    // A quiet market sends no deltas, and a wrong gap would lose the book until the next snapshot, which may be a day away.
    private const int PatienceWithDeltas = 10;

    private readonly Queue<DateTimeOffset> _recordedGaps = new(recordedGaps.Select(gap => gap.From).Order());
    private MarketEvent? _last;
    private FileFeed? _feed;

    /// <summary>The time after which <see cref="TakeGap"/> may find a gap.</summary>
    public DateTimeOffset Due { get; private set; } = DateTimeOffset.MaxValue;

    public static QuoteEvent Copy(QuoteEvent quote, bool isWholeBook) => new()
    {
        TradingPair = quote.TradingPair,
        ExchangeTime = quote.ExchangeTime,
        ReceiveTime = quote.ReceiveTime,
        Bid = quote.Bid,
        Ask = quote.Ask,
        IsWholeBook = isWholeBook,
    };

    /// <summary>Returns the feed's event as it is to be delivered, or null to drop it.</summary>
    public MarketEvent? Apply(FileFeed feed)
    {
        var hasDeepBook = _last is not (null or QuoteEvent);
        switch (feed.Current)
        {
            case BookEvent:
            case BookDeltaEvent when hasDeepBook:
                Follow(feed);
                return feed.Current;
            case QuoteEvent quote when !hasDeepBook:
                Follow(feed);
                return Copy(quote, isWholeBook: true);
            case GapEvent when hasDeepBook:
                Forget();
                return feed.Current;
            case BookDeltaEvent or GapEvent:
                return null;
            default:
                return feed.Current;
        }
    }

    /// <summary>The gap that begins before an event, if there is one. It is received no earlier than <paramref name="earliest"/>.</summary>
    public GapEvent? TakeGap(MarketEvent next, DateTimeOffset earliest)
    {
        if (_last is not { } last || _feed is not { } feed)
        {
            return null;
        }

        var start = Times.Min(NextRecordedGap(), AllowedSilence(feed, last, next) is { } silence ? last.ReceiveTime + silence : DateTimeOffset.MaxValue);
        if (start >= next.ReceiveTime)
        {
            return null;
        }

        Forget();
        start = Times.Max(start, earliest);

        // The two clocks differ, and by the exchange's the gap must still fall between the books around it.
        var exchangeTime = last.ExchangeTime + (start - last.ReceiveTime);
        if (next is BookEvent or QuoteEvent)
        {
            exchangeTime = Times.Max(last.ExchangeTime, Times.Min(exchangeTime, next.ExchangeTime));
        }

        return new GapEvent { TradingPair = last.TradingPair, ExchangeTime = exchangeTime, ReceiveTime = start };
    }

    private TimeSpan? AllowedSilence(FileFeed feed, MarketEvent last, MarketEvent next)
    {
        if (feed.IsFinished && feed.File.IsUnfinished)
        {
            return TimeSpan.Zero;
        }

        // A recorder marks its own gaps.
        if (!feed.IsFinished && feed.File.Recording is not null)
        {
            return null;
        }

        var usual = TimeSpan.FromTicks(Math.Max(maxSilence.Ticks, Math.Min(feed.BookSpacing.Ticks, TimeSpan.TicksPerDay) * SpacingsInGap));
        var hasDeltas = last is BookDeltaEvent || (last is BookEvent && feed.HasDeltas);
        var hasReconnected = next is BookEvent && next.TradingPair == last.TradingPair;
        return hasDeltas && !hasReconnected ? usual * PatienceWithDeltas : usual;
    }

    private DateTimeOffset NextRecordedGap() => _recordedGaps.TryPeek(out var from) ? from : DateTimeOffset.MaxValue;

    private void Follow(FileFeed feed)
    {
        _feed = feed;
        _last = feed.Current;
        while (NextRecordedGap() < _last.ReceiveTime)
        {
            _recordedGaps.Dequeue();
        }

        Due = Times.Min(NextRecordedGap(), feed.File.IsUnfinished ? _last.ReceiveTime : _last.ReceiveTime + maxSilence);
    }

    private void Forget()
    {
        _last = null;
        Due = DateTimeOffset.MaxValue;
    }
}
