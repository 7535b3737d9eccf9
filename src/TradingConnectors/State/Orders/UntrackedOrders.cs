namespace TradingConnectors.State;

/// <summary>What is known of the latest orders that are not tracked, in case one is adopted or bound later.</summary>
internal sealed class UntrackedOrders(int limit, ChangeSet changes)
{
    private readonly Dictionary<ExchangeOrderId, UntrackedOrder> _orders = [];
    private readonly Queue<ExchangeOrderId> _oldestFirst = new();

    public void Restore(IEnumerable<(ExchangeOrderId Id, UntrackedOrder Order)> orders)
    {
        foreach (var (id, order) in orders)
        {
            _oldestFirst.Enqueue(id);
            _orders[id] = order;
        }
    }

    public decimal Executed(ExchangeOrderId id) => _orders.GetValueOrDefault(id).Executed;

    public bool HasEnded(ExchangeOrderId id) => _orders.GetValueOrDefault(id).HasEnded;

    public void NoteFill(ExchangeOrderId id, decimal amount) => Set(id, Executed(id) + amount, HasEnded(id));

    public void NoteEnd(ExchangeOrderId id) => Set(id, Executed(id), hasEnded: true);

    public void Set(ExchangeOrderId id, decimal executed, bool hasEnded)
    {
        if (!_orders.ContainsKey(id))
        {
            _oldestFirst.Enqueue(id);
        }

        _orders[id] = new(executed, hasEnded);
        changes.NoteUntracked(id, _orders[id]);
        if (_oldestFirst.Count > limit)
        {
            changes.NoteUntracked(_oldestFirst.Peek(), null);
            _orders.Remove(_oldestFirst.Dequeue());
        }
    }
}

internal readonly record struct UntrackedOrder(decimal Executed, bool HasEnded);
