namespace TradingConnectors.Engine;

/// <summary>The checks that need the chain's state, each group in the chain's order.</summary>
internal static class StateChecks
{
    public static ChainError? CheckMarket(Market market, Order order) =>
        CheckGrid(market, order) ?? (IsAllowed(market, order) ? null : ChainError.OrderConflictsWithClobPairStatus);

    public static ChainError? CheckGrid(Market market, Order order) =>
        order.Price.Value % market.Spec.Tick.Value == 0 && order.Size.Value % market.Spec.Step.Value == 0 ? null : ChainError.InvalidPlaceOrder;

    public static ChainError? CheckWindow(ChainState state, BlockHeight goodTil)
    {
        if (goodTil <= state.Height)
        {
            return ChainError.HeightExceedsGoodTilBlock;
        }

        return goodTil > state.Height + 1 + ChainLimits.ShortBlockWindow ? ChainError.GoodTilBlockExceedsShortBlockWindow : null;
    }

    public static ChainError? CheckWindow(ChainState state, BlockTime goodTil)
    {
        if (goodTil <= state.Time)
        {
            return ChainError.TimeExceedsGoodTilBlockTime;
        }

        return goodTil > state.Time + ChainLimits.StatefulWindowSeconds ? ChainError.GoodTilBlockTimeExceedsStatefulOrderTimeWindow : null;
    }

    /// <summary>The checks on entering the book. The record is null for an id without a history.</summary>
    public static ChainError? CheckEntry(Market market, Subaccount owner, OrderRecord? record, Order order)
    {
        if (record is not null && CheckHistory(market, record, order) is { } error)
        {
            return error;
        }

        if (order.ReduceOnly && owner.Optimistic.PositionIn(market).Sign != (order.Side == OrderSide.Buy ? -1 : 1))
        {
            return ChainError.ReduceOnlyWouldIncreasePositionSize;
        }

        return order.TimeInForce == TimeInForce.ImmediateOrCancel && record is { Filled.IsZero: false }
            ? ChainError.ImmediateExecutionOrderAlreadyFilled
            : null;
    }

    private static bool IsAllowed(Market market, Order order)
    {
        if (market.Status != MarketStatus.Initializing)
        {
            return market.Status == MarketStatus.Active;
        }

        var oracle = market.OracleSubticks.Floor();
        return order is { Id.IsShortTerm: true, TimeInForce: TimeInForce.PostOnly }
            && (order.Side == OrderSide.Buy ? order.Price.Value <= oracle : order.Price.Value >= oracle);
    }

    private static ChainError? CheckHistory(Market market, OrderRecord record, Order order)
    {
        if (order.Id.IsShortTerm && record.CancelledUntil >= order.GoodTilBlock)
        {
            return ChainError.OrderIsCanceled;
        }

        if ((record.Resting is { } resting && !OrderRank.CanReplace(order, resting))
            || (record.Matched is { } matched && !OrderRank.CanReplace(order, matched)))
        {
            return ChainError.InvalidReplacement;
        }

        return record.Filled > order.Size || order.Size - record.Filled < market.Spec.Step ? ChainError.OrderFullyFilled : null;
    }
}
