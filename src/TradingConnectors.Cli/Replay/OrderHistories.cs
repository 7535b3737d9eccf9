using TradingConnectors.Engine;

namespace TradingConnectors.Cli;

/// <summary>Keeps each label's history from the engine's events. A TWAP's suborders add to its fills, and never change its status.</summary>
internal sealed class OrderHistories
{
    private readonly OrderedDictionary<Order, OrderHistory> _histories = new(ReferenceEqualityComparer.Instance);

    // Short-term fills belong to the id, so they can change under a label without an event for its order.
    // A block can do that to the open labels, and a restart to those that have acted since the last block.
    private readonly HashSet<OrderHistory> _open = [];
    private readonly HashSet<OrderHistory> _actedSinceBlock = [];

    public IReadOnlyList<OrderHistory> All => _histories.Values;

    public OrderHistory Begin(string label, Order order, MatchingEngine engine)
    {
        var history = new OrderHistory(label, order) { Filled = order.Id.IsShortTerm ? engine.GetFilled(order.Id) : default };
        _histories.Add(order, history);
        return Follow(order);
    }

    public void Observe(EngineEvent happened)
    {
        switch (happened)
        {
            case OrderStored { Order: { Parent: null } order }:
                _histories[order].Store();
                break;
            case OrderRested { Order: { Parent: null } order }:
                Follow(order).Rest();
                break;
            case OrdersMatched { Fill: var fill }:
                AddFill(fill.Maker, fill.Size, fill.MakerFilled);
                AddFill(fill.Taker, fill.Size, fill.TakerFilled);
                break;
            case TradeDiscarded { Trade: Fill fill }:
                TakeBackFill(fill.Maker, fill.Size);
                TakeBackFill(fill.Taker, fill.Size);
                break;
            case OrderRemoved { Order: { Parent: null } order } removal:
                _histories[order].Remove(removal.Reason);
                break;
            case OrderDeleted { Order: { Parent: null } order } deletion:
                _histories[order].Delete(deletion.Reason);
                break;
            case PlacementFailed failure:
                _histories[failure.Order].Reject();
                break;
            case BlockCommitted:
                _actedSinceBlock.Clear();
                break;
        }
    }

    /// <summary>A block can prune the fills that an open order inherited, or bring an order back to an id that has filled further.</summary>
    public void AfterBlock(MatchingEngine engine)
    {
        _open.RemoveWhere(history => history.Status != OrderStatus.Open);
        foreach (var history in _open)
        {
            history.Filled = engine.GetFilled(history.Order.Id);
        }
    }

    /// <summary>A lost match is lost to every label that counted it, and one that it had filled is not filled after all.</summary>
    public void AfterRestart(MatchingEngine engine)
    {
        foreach (var history in _actedSinceBlock)
        {
            history.Filled = Quantums.Min(history.Filled, engine.GetFilled(history.Order.Id));
            if (history.Status == OrderStatus.Filled && history.Filled < history.Order.Size)
            {
                history.Remove(RemovalReason.Restart);
            }
        }

        _actedSinceBlock.Clear();
    }

    private OrderHistory Follow(Order order)
    {
        var history = _histories[order];
        if (order.Id.IsShortTerm)
        {
            _open.Add(history);
            _actedSinceBlock.Add(history);
        }

        return history;
    }

    private void AddFill(Order order, Quantums size, Quantums total)
    {
        if (order.Parent is { } twap)
        {
            _histories[twap].Filled += size;
        }
        else
        {
            Follow(order).Fill(total);
        }
    }

    private void TakeBackFill(Order order, Quantums size)
    {
        if (!order.Id.IsShortTerm)
        {
            _histories[order.Parent ?? order].Filled -= size;
        }
    }
}
