using System.Globalization;
using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>
/// Follows the accounts' orders through the engine's events, and publishes their fills and their ends. An end is
/// published only once the order can never trade again. Orders of the simulated traders are not followed.
/// </summary>
internal sealed class OrderLedger(ChainClock clock)
{
    private readonly Queue<EngineEvent> _events = new();
    private readonly Dictionary<Order, LocalOrder> _live = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<ExchangeOrderId, LocalOrder> _remembered = [];
    private readonly PriorityQueue<LocalOrder, (long FinalAt, long Number)> _removed = new();
    private long _lastTrade;

    /// <summary>Holds an event until the engine's call has returned, so that no feed runs in the middle of one.</summary>
    public void Enqueue(EngineEvent happened) => _events.Enqueue(happened);

    /// <summary>An order that is live, or among its account's latest to end.</summary>
    public LocalOrder? Find(ExchangeOrderId id) => _remembered.GetValueOrDefault(id);

    public void Admit(LocalOrder order)
    {
        _live.Add(order.OnChain, order);
        _remembered.Add(order.Id, order);
        order.Account.LiveOrders.Add(order.Number, order);
        if (order.OnChain.Id.IsShortTerm)
        {
            Open(order);
        }
    }

    /// <summary>Applies the events held so far, which all happened with the chain at this height.</summary>
    public void CatchUp(BlockHeight height)
    {
        while (_events.TryDequeue(out var happened))
        {
            Apply(happened, height);
        }

        while (_removed.TryPeek(out var order, out var due) && due.FinalAt <= height.Value)
        {
            _removed.Dequeue();
            if (order is { FinalReport: null, Removal: var (reason, finalAt) } && finalAt <= height)
            {
                End(order, order.Cancel(Endings.Of(reason)));
            }
        }
    }

    private static void Open(LocalOrder order)
    {
        order.IsOpened = true;
        order.Account.Publish(order.Report!);
    }

    private void Apply(EngineEvent happened, BlockHeight height)
    {
        switch (happened)
        {
            // Either shows that an order which had been removed has come back.
            case OrderRested(var placed) when Follow(placed) is { } order:
                order.Removal = null;
                break;
            case OrdersMatched(var fill) when Follow(fill.Taker) is { } order:
                order.Removal = null;
                break;
            case OrderRemoved(var placed, var reason) when placed.Id.IsShortTerm && Follow(placed) is { } order:
                NoteRemoval(order, reason, height);
                break;
            case FillCommitted(var fill):
                _lastTrade++;
                Credit(Follow(fill.Maker), fill, Liquidity.Maker);
                Credit(Follow(fill.Taker), fill, Liquidity.Taker);
                break;
            case OrderStored(var placed) when Follow(placed) is { } order:
                Open(order);
                break;
            case OrderDeleted(var placed, { } reason) when Follow(placed) is { } order:
                End(order, order.Cancel(Endings.Of(reason)));
                break;
            case PlacementFailed(var placed, var error) when Follow(placed) is { } order:
                End(order, order.Reject(Endings.Of(error)));
                break;
        }
    }

    private LocalOrder? Follow(Order placed) => _live.GetValueOrDefault(placed);

    // On the real chain a cancel binds only the nodes that saw it, so the order counts as live until it would have expired.
    // After any other removal, the next block commits the order's last fills and may place it again.
    private void NoteRemoval(LocalOrder order, RemovalReason reason, BlockHeight height)
    {
        var finalAt = reason is RemovalReason.UserCanceled or RemovalReason.Expired ? order.OnChain.GoodTilBlock : height + 1;
        order.Removal = (reason, finalAt);
        _removed.Enqueue(order, (finalAt.Value, order.Number));
    }

    private void Credit(LocalOrder? order, Fill fill, Liquidity liquidity)
    {
        if (order is null)
        {
            return;
        }

        order.Account.Record(order.AddFill(fill, liquidity, _lastTrade.ToString(CultureInfo.InvariantCulture), clock.Stamp()));
        if (order.Executed == order.OnChain.Size)
        {
            End(order, order.Complete());
        }
    }

    private void End(LocalOrder order, OrderReport report)
    {
        var account = order.Account;
        _live.Remove(order.OnChain);
        account.LiveOrders.Remove(order.Number);
        account.EndedOrders.Enqueue(order);
        if (account.EndedOrders.Count > LocalAccount.HistoryLimit)
        {
            _remembered.Remove(account.EndedOrders.Dequeue().Id);
        }

        account.Publish(report);
    }
}
