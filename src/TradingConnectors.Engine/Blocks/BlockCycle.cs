namespace TradingConnectors.Engine;

/// <summary>
/// One block, from its transactions to the book that the next messages meet. There is one validator, so the block
/// holds everything that is queued or pending. Its cost follows what happened, not how many orders rest.
/// </summary>
internal sealed class BlockCycle(ChainState state, Matcher matcher, ShortTermOrders shortTerm, StatefulOrders stateful)
{
    private readonly List<(Market Market, ulong Price)> _oraclePrices = [];
    private readonly List<(OrderRecord Record, Order Order)> _toPlace = [];
    private readonly HashSet<Order> _lifted = new(ReferenceEqualityComparer.Instance);

    public void ProposeOraclePrice(Market market, ulong price) => _oraclePrices.Add((market, price));

    public void Run(BlockTime time)
    {
        CommitOperations();
        stateful.Deliver(_toPlace);
        foreach (var (market, price) in _oraclePrices)
        {
            market.OraclePrice = price;
        }

        _oraclePrices.Clear();
        stateful.Expire(time);
        state.Height += 1;
        state.Time = time;
        shortTerm.Expire();
        LiftMatchedOrders();

        // Post-only orders go first, so that they get to be the makers.
        PlaceAll(postOnly: true);
        PlaceAll(postOnly: false);
        _toPlace.Clear();
        _lifted.Clear();
    }

    // The matches were checked against these same holdings and prices when they were made, so none can fail here.
    private void CommitOperations()
    {
        foreach (var (fill, market, maker, taker) in state.Queue.Fills)
        {
            maker.Owner.Committed.Apply(fill.MakerChange(market));
            taker.Owner.Committed.Apply(fill.TakerChange(market));
            state.FeesCollected += fill.MakerFee + fill.TakerFee;
            state.Emit(new FillCommitted(fill));
        }

        foreach (var (record, order) in state.Queue.MatchedOrders)
        {
            if (record.Stored is not null && record.Filled == order.Size)
            {
                stateful.Delete(record, null);
            }
        }

        foreach (var (record, reason) in state.Queue.Removals)
        {
            stateful.Delete(record, reason);
        }
    }

    // Every order that traded is placed afresh, and so loses its place in its level.
    private void LiftMatchedOrders()
    {
        foreach (var (record, order) in state.Queue.MatchedOrders)
        {
            if (ReferenceEquals(record.Resting, order))
            {
                state.GetMarket(order.Id.Market).Lift(record);
                _lifted.Add(order);
            }

            _toPlace.Add((record, order));
        }

        state.Queue.Clear();
    }

    private void PlaceAll(bool postOnly)
    {
        foreach (var (record, order) in _toPlace)
        {
            var isLive = order.Id.IsShortTerm ? order.GoodTilBlock > state.Height : record.Stored is not null;
            if (isLive && order.TimeInForce == TimeInForce.PostOnly == postOnly)
            {
                Place(record, order);
            }
        }
    }

    private void Place(OrderRecord record, Order order)
    {
        var market = state.GetMarket(order.Id.Market);
        if (StateChecks.CheckEntry(market, record.Owner, record, order) is not null)
        {
            // An order that had ended before the block just stays out.
            if (_lifted.Contains(order))
            {
                state.Emit(new OrderRemoved(order, RemovalReason.InternalError));
            }
        }
        else if (matcher.Place(market, record, order) is not null)
        {
            matcher.Drop(record, order, RemovalReason.PostOnlyWouldCrossMakerOrder);
        }
    }
}
