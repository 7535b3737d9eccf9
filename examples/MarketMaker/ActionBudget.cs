namespace MarketMaker;

/// <summary>Paces orders and cancels to so many a minute. Up to a minute's worth can be saved up.</summary>
internal sealed class ActionBudget(int perMinute)
{
    private double _left = perMinute;
    private DateTimeOffset _refilledAt;

    /// <summary>Takes one action for a new order, if there is one left.</summary>
    public bool TrySpend(DateTimeOffset now)
    {
        _left = Math.Min(perMinute, _left + (Math.Max(0, (now - _refilledAt).TotalMinutes) * perMinute));
        _refilledAt = now;
        if (_left < 1)
        {
            return false;
        }

        _left--;
        return true;
    }

    /// <summary>Takes one action for a cancel, which never waits. The next order waits longer instead.</summary>
    public void Spend() => _left--;
}
