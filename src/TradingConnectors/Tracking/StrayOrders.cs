using TradingConnectors.Journals;

namespace TradingConnectors.Tracking;

/// <summary>What is known of the latest orders that are not tracked, in case one is adopted or bound later.</summary>
internal sealed class StrayOrders(int limit, StateChanges? changes)
{
    private readonly Dictionary<ExchangeOrderId, (decimal Executed, bool HasEnded)> _orders = [];
    private readonly Queue<ExchangeOrderId> _oldestFirst = new();

    public void Restore(Dictionary<ExchangeOrderId, SavedStray> strays)
    {
        foreach (var (id, stray) in strays)
        {
            _oldestFirst.Enqueue(id);
            _orders[id] = (stray.Executed, stray.HasEnded);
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

        _orders[id] = (executed, hasEnded);
        changes?.Set(StateKey.Stray(id), new SavedStray(executed, hasEnded));
        if (_oldestFirst.Count > limit)
        {
            changes?.Set(StateKey.Stray(_oldestFirst.Peek()), null);
            _orders.Remove(_oldestFirst.Dequeue());
        }
    }
}
