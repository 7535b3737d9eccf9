namespace TradingConnectors.Runtime;

/// <summary>Counts work that has begun and not ended.</summary>
internal sealed class WorkCount(Lock gate)
{
    private readonly Condition _changed = new(gate);
    private int _count;

    /// <summary>Read under the gate.</summary>
    public int Count => _count;

    public void Begin()
    {
        lock (gate)
        {
            _count++;
        }
    }

    public void End()
    {
        lock (gate)
        {
            _count--;
            _changed.Notify();
        }
    }

    /// <summary>True once the count is under the limit; false if the token fires first.</summary>
    public Task<bool> UntilBelowAsync(int limit, CancellationToken cancellationToken) => _changed.UntilAsync(() => _count < limit, cancellationToken);

    public bool IsBelow(int limit)
    {
        lock (gate)
        {
            return _count < limit;
        }
    }
}
