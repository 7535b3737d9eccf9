namespace TradingConnectors.Engine;

/// <summary>The checks that a stateful order takes on submission and again in its block, in the chain's order.</summary>
internal sealed class StatefulChecks(ChainState state)
{
    public ChainError? CheckOnSubmission(Market market, Subaccount owner, Order order) =>
        CheckTerms(market, order)
        ?? (owner.Find(order.Id) is { IsCancelPending: true } ? ChainError.StatefulOrderPreviouslyCancelled : CheckRoom(market, owner, order));

    public ChainError? CheckInBlock(Market market, Subaccount owner, Order order)
    {
        if (state.CancelledInBlock.Contains(order.Id))
        {
            return ChainError.StatefulOrderPreviouslyCancelled;
        }

        return state.RemovedInBlock.Contains(order.Id)
            ? ChainError.StatefulOrderPreviouslyRemoved
            : CheckTerms(market, order) ?? CheckRoom(market, owner, order);
    }

    /// <summary>What a cancel gets in its block when its order is not stored.</summary>
    public ChainError WhyNotStored(in OrderId id) => state.RemovedInBlock.Contains(id)
        ? ChainError.StatefulOrderCancellationFailedForAlreadyRemovedOrder
        : ChainError.StatefulOrderDoesNotExist;

    /// <summary>A trigger must be on the tick, and a TWAP must have at least one step for each leg.</summary>
    public static ChainError? CheckKindGrid(Market market, Order order)
    {
        var fits = order.Id.Kind == OrderKind.Twap
            ? order.Size.Value / order.Twap!.Legs >= market.Spec.Step.Value
            : order.Trigger.Value % market.Spec.Tick.Value == 0;
        return fits ? null : ChainError.InvalidPlaceOrder;
    }

    private ChainError? CheckTerms(Market market, Order order) =>
        StateChecks.CheckMarket(market, order) ?? StateChecks.CheckWindow(state, order.GoodTilBlockTime);

    private ChainError? CheckRoom(Market market, Subaccount owner, Order order) =>
        owner.Find(order.Id) is { Pending: not null } or { Stored: not null }
            ? ChainError.StatefulOrderAlreadyExists
            : CheckKindGrid(market, order) ?? CheckEquityTier(owner, order) ?? CheckCollateral(market, owner, order);

    private ChainError? CheckEquityTier(Subaccount owner, Order order)
    {
        var limits = state.Rules.Limits;
        var isExempt = limits.EquityTiers.Count == 0 || order.Id.Kind == OrderKind.TwapSuborder;
        return isExempt || owner.StoredOrders < limits.StoredOrdersAllowed(owner.Optimistic.GetRisk().NetCollateral)
            ? null
            : ChainError.OrderWouldExceedMaxOpenOrdersEquityTierLimit;
    }

    // The order is tested as one fill of its whole size, at its own price and the maker fee.
    private ChainError? CheckCollateral(Market market, Subaccount owner, Order order)
    {
        if (order.Id.Kind == OrderKind.Conditional)
        {
            return null;
        }

        var price = order is { Id.Kind: OrderKind.Twap, Price.Value: 0 } ? market.OracleSubticks.Floor() : order.Price.Value;
        var change = HoldingsChange.OfMakerFill(market, order.Side, price, order.Size, state.Rules.Fees);
        return owner.Optimistic.CanAfford(change) ? null : ChainError.StatefulOrderCollateralizationCheckFailed;
    }
}
