namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The checks that refuse a whole batch with one error, before any of its orders has an id or a record.</summary>
internal sealed class BatchChecks(Listing listing)
{
    private const decimal PriceBand = 0.8m;
    private const ulong MaxPerpetualBuilderFee = 100;
    private const ulong MaxSpotBuilderFee = 1000;

    public ActionResult? Check(Account account, PlaceOrders action) =>
        (ActionResult?)Refused(FindListFault(action.Orders) ?? FindBuilderFault(account, action))
        ?? OneError(FindGroupingFault(action) ?? FindTermsFault(action.Orders, action.Grouping == PlaceOrders.PositionExits));

    public string? FindListFault(IReadOnlyCollection<OrderTerms> orders) => orders.Count == 0
        ? "Orders are empty."
        : orders.Where(order => listing.FindAsset(order.Asset) is null).Select(order => Rejection.UnknownAsset(order.Asset)).FirstOrDefault();

    public string? FindTermsFault(OrderTerms order, bool mayFollowPosition)
    {
        var market = listing.FindAsset(order.Asset)!;
        var reference = order.Trigger?.Price ?? market.Mark;
        return order switch
        {
            _ when market.IsDelisted => Rejection.Halted,
            { Size: 0 } when !mayFollowPosition => "Order has zero size.",
            _ when !market.Rules.IsSize(order.Size) => "Order has invalid size.",
            _ when !market.Rules.HasPriceDecimals(order.Price) => "Order has invalid price.",
            { Trigger: { } trigger } when !market.Rules.HasPriceDecimals(trigger.Price) => Rejection.TriggerPrice.Text,
            _ when Math.Abs(order.Price - reference) > PriceBand * reference => "Order price cannot be more than 80% away from the reference price",
            _ => null,
        };
    }

    private static ActionResult.Refused? Refused(string? fault) => fault is null ? null : new(fault);

    private static ActionResult.Orders? OneError(string? fault) => fault is null ? null : new([new Placement.Failed(fault)]);

    private static string? FindGroupingFault(PlaceOrders action)
    {
        if (action.Grouping == PlaceOrders.Ungrouped)
        {
            return null;
        }

        var first = action.Orders[0];
        var hasEntry = action.Grouping == PlaceOrders.EntryWithExits;
        var exits = hasEntry ? action.Orders[1..] : action.Orders;
        return exits switch
        {
            { Length: > 2 } => "Unexpected number of trigger orders.",
            _ when exits.Any(exit => exit.Trigger is null) => "TP/SL orders must be trigger orders.",
            _ when exits.Any(exit => !exit.ReduceOnly) => "TP/SL orders must be reduce-only.",
            _ when exits.Any(exit => exit.Asset != first.Asset || (hasEntry && exit.IsBuy == first.IsBuy)) => "TP/SL orders must close the position of the main order.",
            _ => null,
        };
    }

    private string? FindTermsFault(OrderTerms[] orders, bool mayFollowPosition) =>
        orders.Select(order => FindTermsFault(order, mayFollowPosition)).FirstOrDefault(fault => fault is not null);

    private string? FindBuilderFault(Account account, PlaceOrders action)
    {
        if (action.Builder is not { } builder)
        {
            return null;
        }

        if (builder.TenthsOfBasisPoint > (action.Orders.All(order => listing.FindAsset(order.Asset)!.IsSpot) ? MaxSpotBuilderFee : MaxPerpetualBuilderFee))
        {
            return "Builder fee is too high.";
        }

        return (account.Master ?? account).Builders.TryGetValue(builder.Address, out var approved) && builder.Rate <= approved ? null : "Builder fee has not been approved.";
    }
}
