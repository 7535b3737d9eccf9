namespace TradingConnectors.Backtesting;

/// <summary>Ends orders whose lifetime has passed. Only the next expiry is on the timeline, so orders that end sooner leave nothing there.</summary>
internal sealed class Expiries(Timeline timeline, Action<long> expire)
{
    private readonly SortedSet<(DateTimeOffset Time, long Id)> _due = [];
    private DateTimeOffset? _wakeAt;

    public void Add(SimulatedOrder order, DateTimeOffset time)
    {
        order.ExpiresAt = time;
        _due.Add((time, order.Id));
        PlanWake();
    }

    public void Remove(SimulatedOrder order)
    {
        if (order.ExpiresAt is { } time)
        {
            _due.Remove((time, order.Id));
        }
    }

    private void PlanWake()
    {
        if (_due.Count > 0 && !(_wakeAt <= _due.Min.Time))
        {
            _wakeAt = _due.Min.Time;
            timeline.Schedule(_due.Min.Time, Phase.Deadline, Wake);
        }
    }

    private void Wake()
    {
        // This wake-up has been replaced by an earlier one, which has planned the next.
        if (_wakeAt > timeline.Now)
        {
            return;
        }

        _wakeAt = null;
        while (_due.Count > 0 && _due.Min is var next && next.Time <= timeline.Now)
        {
            _due.Remove(next);
            expire(next.Id);
        }

        PlanWake();
    }
}
