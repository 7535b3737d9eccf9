namespace TradingConnectors.Backtesting;

/// <summary>The orders that have been sent: all whose end has not been reported, and the latest of the others.</summary>
internal sealed class SimulatedOrderIndex
{
    public const int MaxOpenOrders = 1_000;

    private const int EndedOrdersKept = 2_000;

    private readonly SortedDictionary<long, SimulatedOrder> _current = [];
    private readonly Dictionary<long, SimulatedOrder> _ended = [];
    private readonly Queue<long> _endedByAge = [];
    private long _lastId;

    /// <summary>The orders whose end has not been reported, oldest first.</summary>
    public IReadOnlyCollection<SimulatedOrder> Current => _current.Values;

    public long NextId() => ++_lastId;

    public SimulatedOrder? Find(long id) => _current.GetValueOrDefault(id) ?? _ended.GetValueOrDefault(id);

    /// <summary>Enters an order that is being sent. False if it must not run, because a copy was sent before or it has been shut out.</summary>
    public bool TryAdd(SimulatedOrder order)
    {
        if (order.WasSent || _ended.ContainsKey(order.Id))
        {
            return false;
        }

        order.WasSent = true;
        _current.Add(order.Id, order);
        return true;
    }

    public void Retire(SimulatedOrder order)
    {
        _current.Remove(order.Id);
        _ended.Add(order.Id, order);
        _endedByAge.Enqueue(order.Id);
        if (_endedByAge.Count > EndedOrdersKept)
        {
            _ended.Remove(_endedByAge.Dequeue());
        }
    }
}
