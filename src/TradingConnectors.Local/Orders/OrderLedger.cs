using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>
/// Follows the accounts' orders through the engine's events, and publishes their states. An end is published only
/// once the order can never trade again. Orders of the simulated traders are not followed.
/// </summary>
internal sealed class OrderLedger(MatchingEngine engine)
{
    private readonly Dictionary<OrderId, LocalOrder> _live = [];
    private readonly Dictionary<ExchangeOrderId, LocalOrder> _remembered = [];
    private readonly PriorityQueue<LocalOrder, (long FinalAt, long Number)> _removed = new();

    /// <summary>Whether a TWAP's leg has matched or been removed since the last block.</summary>
    public bool HasLegToCommit { get; private set; }

    /// <summary>An order that is live, or among its account's latest to end.</summary>
    public LocalOrder? Find(ExchangeOrderId id) => _remembered.GetValueOrDefault(id);

    public bool IsLive(OrderId id) => _live.ContainsKey(id);

    /// <summary>The live order that an account's fill belongs to. That of a suborder is its TWAP.</summary>
    public LocalOrder OwnerOf(Order placed) => _live[(placed.Parent ?? placed).Id];

    public void Admit(LocalOrder order)
    {
        _live.Add(order.OnChain.Id, order);
        _remembered.Add(order.Id, order);
        order.Account.LiveOrders.Add(order.Number, order);
        if (order.OnChain.Id.IsShortTerm)
        {
            Open(order);
        }
    }

    /// <summary>Adds an order that has ended to its account's history.</summary>
    public void Archive(LocalOrder order)
    {
        var history = order.Account.EndedOrders;
        _remembered[order.Id] = order;
        history.Enqueue(order);
        if (history.Count > LocalAccount.HistoryLimit)
        {
            _remembered.Remove(history.Dequeue().Id);
        }
    }

    /// <summary>
    /// Sends a cancel that expires with its order. A TWAP can outlive its own expiry, and its cancel must not have
    /// expired. A stateful cancel is free of rate limits and raises no event before its block.
    /// </summary>
    public ChainError? Cancel(LocalOrder order)
    {
        var cancel = Cancellation.Of(order.OnChain);
        return engine.Cancel(cancel.Id.IsShortTerm || cancel.GoodTilBlockTime > engine.Time ? cancel : cancel with { GoodTilBlockTime = engine.Time + 1 });
    }

    public void Credit(LocalOrder order, Quantums size)
    {
        order.Executed += size;
        if (order.Executed != order.OnChain.Size)
        {
            return;
        }

        End(order, ReportedStatus.Filled, null);
        if (order.OnChain.Twap is not null)
        {
            // The chain would keep it for another interval, in a place of the account's equity tier.
            Cancel(order);
        }
    }

    /// <summary>Takes an event once the engine's call has returned.</summary>
    public void Apply(EngineEvent happened)
    {
        HasLegToCommit = happened switch
        {
            BlockCommitted => false,
            OrdersMatched({ Maker.Parent: not null } or { Taker.Parent: not null }) or OrderRemoved({ Parent: not null }, _) => true,
            _ => HasLegToCommit,
        };
        switch (happened)
        {
            // Either shows that an order which had been removed has come back.
            case OrderRested(var placed) when Follow(placed) is { } order:
                order.Removal = null;
                break;
            case OrdersMatched(var fill) when Follow(fill.Taker) is { } order:
                order.Removal = null;
                break;
            case OrderRemoved(var placed, var reason) when Follow(placed) is { } order:
                NoteRemoval(order, reason);
                break;
            case OrderRemoved({ Parent: { } twap }, RemovalReason.ReduceOnlyResize) when Follow(twap) is { } order:
                NoteRemoval(order, RemovalReason.ReduceOnlyResize);
                break;
            case OrderStored(var placed) when Follow(placed) is { } order:
                Open(order);
                break;
            case Engine.OrderTriggered(var placed) when Follow(placed) is { } order:
                order.IsTriggered = true;
                Open(order);
                break;
            case TwapLegFailed failure when Follow(failure.Twap) is { } order:
                order.Cause = Endings.Of(failure);
                break;
            case OrderDeleted(var placed, { } reason) when Follow(placed) is { } order:
                End(order, ReportedStatus.Cancelled, order.Cause ?? (placed.Twap is not null && reason == RemovalReason.Expired ? Endings.TwapRanOut : Endings.Of(reason)));
                break;
            case PlacementFailed(var placed, var error) when Follow(placed) is { } order:
                End(order, ReportedStatus.Rejected, Endings.Of(error));
                break;
        }
    }

    /// <summary>Ends the removed short-term orders that can no longer come back.</summary>
    public void EndRemoved()
    {
        while (_removed.TryPeek(out var order, out var due) && due.FinalAt <= engine.Height.Value)
        {
            _removed.Dequeue();
            if (order is { FinalReport: null, Removal: var (reason, finalAt) } && finalAt <= engine.Height)
            {
                End(order, ReportedStatus.Cancelled, Endings.Of(reason));
            }
        }
    }

    public void End(LocalOrder order, ReportedStatus status, Refusal? cause)
    {
        order.End(status, cause);
        _live.Remove(order.OnChain.Id);
        order.Account.LiveOrders.Remove(order.Number);
        Archive(order);
        order.Account.Publish(order.FinalReport!);
    }

    private static void Open(LocalOrder order)
    {
        order.IsOpened = true;
        order.Account.Publish(order.Report!);
    }

    private LocalOrder? Follow(Order placed) => _live.GetValueOrDefault(placed.Id);

    private void NoteRemoval(LocalOrder order, RemovalReason reason)
    {
        // The chain has no word of its own for an order that the market's new status keeps from being placed again.
        if (reason == RemovalReason.InternalError && engine.FindMarket(order.Market.Id)?.Status == MarketStatus.FinalSettlement)
        {
            reason = RemovalReason.FinalSettlement;
        }

        if (!order.OnChain.Id.IsShortTerm)
        {
            // The chain keeps some orders that it will never place again, such as a triggered reduce-only order with no
            // position, and a restart would revive them. The cancel makes the end final, and is harmless for the others.
            order.Cause ??= Endings.Of(reason);
            Cancel(order);
            return;
        }

        // On the real chain a cancel binds only the nodes that saw it, so the order counts as live until it would have expired.
        // After any other removal, the next block commits the order's last fills and may place it again.
        var finalAt = reason is RemovalReason.UserCanceled or RemovalReason.Expired ? order.OnChain.GoodTilBlock : engine.Height + 1;
        order.Removal = (reason, finalAt);
        _removed.Enqueue(order, (finalAt.Value, order.Number));
    }
}
