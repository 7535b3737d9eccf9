namespace TradingConnectors.Engine;

/// <summary>Puts on the book the orders that no message is placing: after a block, and after a restart.</summary>
internal sealed class BookRefill(ChainState state, Matcher matcher, OrderStore store)
{
    // An order that had ended before the block is tried too, but stays out in silence if it fails.
    private readonly List<(OrderRecord Record, Order Order, bool HadEnded)> _orders = [];

    /// <summary>Places the block's new and triggered orders, and then those that traded, which so lose their place in their level.</summary>
    public void AfterBlock()
    {
        TakeArrivals();
        foreach (var (record, order) in state.Queue.MatchedOrders)
        {
            var isResting = ReferenceEquals(record.Resting, order);
            if (isResting)
            {
                state.GetMarket(order.Id.Market).Lift(record);
            }

            _orders.Add((record, order, !isResting));
        }

        state.Queue.Clear();

        // Post-only orders go first, so that they get to be the makers.
        PlaceAll(order => order.TimeInForce == TimeInForce.PostOnly);
        PlaceAll(order => order.TimeInForce != TimeInForce.PostOnly);
        _orders.Clear();
    }

    /// <summary>Places the stored orders in the order of being stored or triggered, with no pass for post-only orders.</summary>
    public void AfterRestart()
    {
        TakeArrivals();
        PlaceAll(_ => true);
        _orders.Clear();
    }

    private void TakeArrivals()
    {
        foreach (var record in store.Arrivals)
        {
            if (record.Stored is { } order)
            {
                _orders.Add((record, order, false));
            }
        }

        store.Arrivals.Clear();
    }

    private void PlaceAll(Func<Order, bool> isInPass)
    {
        foreach (var (record, order, hadEnded) in _orders)
        {
            var isLive = order.Id.IsShortTerm ? order.GoodTilBlock > state.Height : record.Stored is not null;
            if (isLive && isInPass(order))
            {
                Place(record, order, hadEnded);
            }
        }
    }

    // A stateful order that fails before matching is not queued for removal: it stays stored until it expires or is cancelled.
    private void Place(OrderRecord record, Order order, bool hadEnded)
    {
        var market = state.GetMarket(order.Id.Market);
        var error = StateChecks.CheckMarket(market, order) ?? StateChecks.CheckEntry(market, record.Owner, record, order);
        if (error is null)
        {
            if (matcher.Place(market, record, order) is not null)
            {
                matcher.Drop(record, order, RemovalReason.PostOnlyWouldCrossMakerOrder);
            }
        }
        else if (!hadEnded)
        {
            var hasNoPosition = error == ChainError.ReduceOnlyWouldIncreasePositionSize;
            state.Emit(new OrderRemoved(order, hasNoPosition ? RemovalReason.ReduceOnlyResize : RemovalReason.InternalError));
        }
    }
}
