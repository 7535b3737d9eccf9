namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The indexer's kind of rate limit: a window that opens with a request, and forgets everything when it ends. Times are milliseconds.</summary>
internal sealed class RateWindow(int limit, long length)
{
    private long _spent;

    public int Limit => limit;

    public long Remaining => Math.Max(0, limit - _spent);

    public long EndsAt { get; private set; }

    public bool TrySpend(long now)
    {
        if (now >= EndsAt)
        {
            EndsAt = now + length;
            _spent = 0;
        }

        return ++_spent <= limit;
    }
}
