namespace TradingConnectors.State;

/// <summary>Orders that need one kind of request, each at its own time, and the batches of them that are under way.</summary>
internal sealed class DueQueue(Clock clock, Effects effects, int batchSize = int.MaxValue, int parallelism = 1, TimeSpan spacing = default)
{
    private readonly Dictionary<TrackedOrder, TimeSpan> _dueAt = [];
    private readonly SortedSet<(TimeSpan DueAt, TrackedOrder Order)> _soonestFirst = new(Comparer<(TimeSpan DueAt, TrackedOrder Order)>.Create(
        static (a, b) => (a.DueAt, a.Order.Serial).CompareTo((b.DueAt, b.Order.Serial))));

    private long _parallelism = parallelism;
    private int _running;
    private TimeSpan _notBefore;

    public bool MayBegin => _running < _parallelism && HasDue && clock.Elapsed >= _notBefore;

    public bool IsIdle => _running == 0 && !HasDue;

    private bool HasDue => _soonestFirst.Count > 0 && _soonestFirst.Min.DueAt <= clock.Elapsed;

    /// <summary>If the order is there already, the earlier time stands.</summary>
    public void Add(TrackedOrder order, TimeSpan delay)
    {
        var dueAt = clock.Elapsed + delay;
        if (!_dueAt.TryGetValue(order, out var earlier) || dueAt < earlier)
        {
            Remove(order);
            _dueAt.Add(order, dueAt);
            _soonestFirst.Add((dueAt, order));
        }

        if (delay <= TimeSpan.Zero)
        {
            effects.Wake(this);
        }
    }

    public void Remove(TrackedOrder order)
    {
        if (_dueAt.Remove(order, out var dueAt))
        {
            _soonestFirst.Remove((dueAt, order));
            effects.Wake(this);
        }
    }

    public List<TrackedOrder> TakeDue()
    {
        var due = new List<TrackedOrder>();
        while (due.Count < batchSize && HasDue)
        {
            due.Add(_soonestFirst.Min.Order);
            Remove(due[^1]);
        }

        return due;
    }

    public List<TrackedOrder> BeginBatch()
    {
        _running++;
        _notBefore = clock.Elapsed + spacing;
        return TakeDue();
    }

    public void EndBatch()
    {
        _running--;
        effects.Wake(this);
    }

    public void DoubleParallelism() => _parallelism *= 2;
}
