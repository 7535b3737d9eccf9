using TradingConnectors.Runtime;

namespace TradingConnectors.Tracking;

/// <summary>Orders that need one kind of attention, each at its own time.</summary>
internal sealed class Agenda(Clock clock)
{
    private readonly Dictionary<TrackedOrder, TimeSpan> _dueAt = [];
    private readonly SortedSet<(TimeSpan DueAt, TrackedOrder Order)> _soonestFirst = new(Comparer<(TimeSpan DueAt, TrackedOrder Order)>.Create(
        static (a, b) => (a.DueAt, a.Order.Serial).CompareTo((b.DueAt, b.Order.Serial))));

    /// <summary>Raised when an order is added without delay.</summary>
    public event Action? Urgent;

    public bool HasDue => _soonestFirst.Count > 0 && _soonestFirst.Min.DueAt <= clock.Elapsed;

    /// <summary>Puts an order on the agenda. If it is there already, the earlier time stands.</summary>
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
            Urgent?.Invoke();
        }
    }

    public void Remove(TrackedOrder order)
    {
        if (_dueAt.Remove(order, out var dueAt))
        {
            _soonestFirst.Remove((dueAt, order));
        }
    }

    public List<TrackedOrder> TakeDue(int limit)
    {
        var due = new List<TrackedOrder>();
        while (due.Count < limit && HasDue)
        {
            due.Add(_soonestFirst.Min.Order);
            Remove(due[^1]);
        }

        return due;
    }
}
