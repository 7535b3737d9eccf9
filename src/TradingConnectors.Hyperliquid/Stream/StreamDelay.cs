namespace TradingConnectors.Hyperliquid;

/// <summary>
/// How far the connection runs behind the exchange, judged by the frames that carry a time. It dates the frames that carry none,
/// which would otherwise pass for fresh however late they come. Times are Unix milliseconds. It is thread-safe.
/// </summary>
internal sealed class StreamDelay(ExchangeClock clock)
{
    // The exchange's time is only an estimate.
    private const long LongestLead = 2000;

    private readonly Lock _gate = new();
    private (long FrameTime, long NotedAt)? _newest;

    public long LatestPossible => clock.Now + LongestLead;

    /// <summary>When a frame that arrives now was true. A delay that nothing has shown lately is taken to be over.</summary>
    public DateTimeOffset TimeOfArrival
    {
        get
        {
            var now = clock.Now;
            lock (_gate)
            {
                var delay = _newest is var (frameTime, notedAt) && now - notedAt <= MarketFeeds.MaxAge.TotalMilliseconds ? notedAt - frameTime : 0;
                return DateTimeOffset.FromUnixTimeMilliseconds(now - Math.Clamp(delay, 0, now));
            }
        }
    }

    /// <summary>Records the time of a frame that has just arrived. The newest counts, so that one feed which is stuck does not speak for the rest.</summary>
    public void Note(long frameTime)
    {
        clock.NoteStreamed(frameTime);
        var now = clock.Now;
        lock (_gate)
        {
            _newest = (Math.Min(Math.Max(frameTime, _newest?.FrameTime ?? 0), now), now);
        }
    }

    public void Forget()
    {
        lock (_gate)
        {
            _newest = null;
        }
    }
}
