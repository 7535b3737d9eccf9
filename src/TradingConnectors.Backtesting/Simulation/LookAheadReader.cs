namespace TradingConnectors.Backtesting;

/// <summary>
/// Reads market data a little ahead of the exchange. Data comes in the order of receipt and is matched in the order of exchange time,
/// so nothing may happen at a time until every event that could come before it has been read.
/// </summary>
internal sealed class LookAheadReader(IEnumerable<MarketEvent> data, MarketList markets, Timeline timeline) : IDisposable
{
    /// <summary>An event that took longer than this to arrive is matched as if it had taken this long.</summary>
    public static readonly TimeSpan MaxFeedDelay = TimeSpan.FromSeconds(10);

    // Most events are on the timeline twice: to be matched, and to be shown.
    private const int MaxPendingEvents = 2_000_000;

    private readonly IEnumerator<MarketEvent> _events = data.GetEnumerator();
    private DateTimeOffset _readUpTo;
    private TimeSpan _lookAhead = MaxFeedDelay;

    public bool HasEnded { get; private set; }

    /// <summary>Reads until the timeline's next entry is certainly the next thing to happen.</summary>
    public void ReadAhead()
    {
        while (!HasEnded && !(_readUpTo - timeline.NextTime > _lookAhead) && timeline.PendingEvents < MaxPendingEvents)
        {
            HasEnded = !_events.MoveNext();
            if (!HasEnded)
            {
                Schedule(_events.Current);
            }
        }
    }

    public void Dispose() => _events.Dispose();

    private void Schedule(MarketEvent next)
    {
        _readUpTo = Timeline.Later(_readUpTo, next.ReceiveTime);
        if (markets.Find(next.TradingPair) is not { } market)
        {
            return;
        }

        var before = market.Intake.CandleInterval;
        market.Intake.Schedule(next);
        if (market.Intake.CandleInterval != before)
        {
            // Takers fill at a candle's open, which the data gives only with its close.
            _lookAhead = MaxFeedDelay + markets.All.Max(each => each.Intake.CandleInterval);
        }
    }
}
