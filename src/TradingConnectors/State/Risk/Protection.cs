namespace TradingConnectors.State;

/// <summary>Which orders protect a position.</summary>
internal static class Protection
{
    /// <summary>Whether it is a stop-loss or take-profit that can only close what the account holds.</summary>
    public static bool IsProtective(OrderRequest terms, Position position) =>
        terms.Trigger is not null && (terms.OnlyReducesRisk || (position.IsReducedBy(terms.Side) && terms.Amount <= Math.Abs(position.Amount)));

    /// <summary>Whether one of the orders is a stop-loss against the position that nobody has asked to cancel.</summary>
    public static bool HasStopLoss(Position position, List<TrackedOrder> orders) => orders.Exists(order =>
        order is { IsWorking: true, Cancel: null, Terms.Trigger.Kind: TriggerKind.StopLoss }
        && order.Terms.TradingPair == position.TradingPair
        && position.IsReducedBy(order.Terms.Side));
}
