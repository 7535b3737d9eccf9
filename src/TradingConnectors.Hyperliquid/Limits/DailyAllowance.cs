using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// A unified account's 50,000 actions a day, of which the last are kept for exits. No query gives the exchange's count or says
/// when its day begins, so this counts the venue's own signed requests by the UTC day. It is thread-safe.
/// </summary>
internal sealed class DailyAllowance(Func<bool> applies, TimeProvider time)
{
    private const int Limit = 50_000;
    private const int Reserve = 2000;

    private readonly Lock _gate = new();
    private DateTime _day;
    private int _used;

    /// <summary>Why an action is not to be sent today; null if it may be.</summary>
    public Refusal? ObjectionTo(ActionCost cost)
    {
        var now = time.GetUtcNow().UtcDateTime;
        lock (_gate)
        {
            return cost.Kind == ActionKind.Ordinary && _day == now.Date && _used >= Limit - Reserve && applies()
                ? RateLimitRefusal.Of("a unified account gets 50,000 actions a day, and the last 2,000 are kept for exits. A standard account has no such limit.", _day.AddDays(1) - now)
                : null;
        }
    }

    public void Spend()
    {
        var today = time.GetUtcNow().UtcDateTime.Date;
        lock (_gate)
        {
            _used = _day == today ? _used + 1 : 1;
            _day = today;
        }
    }
}
