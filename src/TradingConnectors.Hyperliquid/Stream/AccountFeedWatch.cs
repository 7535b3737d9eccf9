namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Notices that orders or fills have stopped arriving on a connection that is otherwise alive. Silence proves nothing there,
/// so it takes a reply or a query to show that something has happened which the feed should have reported. It is thread-safe.
/// </summary>
internal sealed class AccountFeedWatch(TimeSpan patience, TimeProvider time)
{
    // Only the exchange's estimated time says which fills came before the connection.
    private const long ClockMarginMilliseconds = 5000;

    private readonly Lock _gate = new();
    private long _orderHeardAt = long.MinValue;
    private long _fillsHeardUpTo = long.MaxValue;
    private long? _orderOwedSince;
    private long? _fillOwedSince;

    /// <summary>The feed whose expected frame is overdue, if there is one.</summary>
    public string? StaleFeed
    {
        get
        {
            lock (_gate)
            {
                return IsOverdue(_orderOwedSince) ? "orderUpdates" : IsOverdue(_fillOwedSince) ? "userEvents" : null;
            }
        }
    }

    /// <summary>A connection works from this time on the exchange's clock. No frame is expected for anything earlier.</summary>
    public void Restart(long exchangeTime)
    {
        lock (_gate)
        {
            (_orderHeardAt, _orderOwedSince) = (time.GetTimestamp(), null);
            (_fillsHeardUpTo, _fillOwedSince) = (exchangeTime + ClockMarginMilliseconds, null);
        }
    }

    public void HeardOrderUpdate()
    {
        lock (_gate)
        {
            (_orderHeardAt, _orderOwedSince) = (time.GetTimestamp(), null);
        }
    }

    public void HeardFill(long exchangeTime)
    {
        lock (_gate)
        {
            (_fillsHeardUpTo, _fillOwedSince) = (Math.Max(_fillsHeardUpTo, exchangeTime), null);
        }
    }

    /// <summary>The exchange has accepted an order that was sent at this timestamp.</summary>
    public void ExpectOrderUpdate(long sentAt)
    {
        lock (_gate)
        {
            _orderOwedSince ??= _orderHeardAt < sentAt ? time.GetTimestamp() : null;
        }
    }

    /// <summary>A query has shown a fill at this time on the exchange's clock.</summary>
    public void ExpectFill(long exchangeTime)
    {
        lock (_gate)
        {
            _fillOwedSince ??= _fillsHeardUpTo < exchangeTime ? time.GetTimestamp() : null;
        }
    }

    private bool IsOverdue(long? owedSince) => owedSince is { } since && time.GetElapsedTime(since) >= patience;
}
