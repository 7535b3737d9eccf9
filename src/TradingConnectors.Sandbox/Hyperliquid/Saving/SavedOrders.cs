namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>An account's orders by ascending id, and the rows and fills that name them.</summary>
internal sealed record SavedOrders(SavedOrder[] All, SavedOrderRow[] Latest, SavedOrderRow[] Changes, SavedFill[] Fills)
{
    public static SavedOrders Of(Account account)
    {
        var fills = account.Fills.Concat(account.TwapFills).ToList();
        var named = account.Orders.Latest.Concat(account.Orders.Changes).Select(row => row.Order).Concat(fills.Select(fill => fill.Order));
        return new(
            [.. named.Distinct().OrderBy(order => order.Id).Select(SavedOrder.Of)],
            [.. account.Orders.Latest.Select(SavedOrderRow.Of)],
            [.. account.Orders.Changes.Select(SavedOrderRow.Of)],
            [.. fills.Select(SavedFill.Of)]);
    }

    /// <summary>Arms the trigger orders, and returns those that were on a book with their places there.</summary>
    public List<(Order Order, long Arrival)> Restore(Account account, Listing listing)
    {
        var orders = All.ToDictionary(saved => saved.Id, saved => saved.Restore(account, listing));
        Array.ForEach(Latest, row => account.Orders.Index(row.Restore(orders[row.Order])));
        account.Orders.Changes.AddRange(Changes.Select(row => row.Restore(orders[row.Order])));
        foreach (var fill in Fills.Select(fill => fill.Restore(orders[fill.Order], listing)))
        {
            (fill.Order.TwapId is null ? account.Fills : account.TwapFills).Add(fill);
        }

        RestoreRelatives(orders);
        foreach (var order in account.Orders.Open.Where(order => order.AwaitsTrigger))
        {
            order.Market.Triggers.Add(order.Id, order);
        }

        return [.. All.Where(saved => saved.Arrival is not null).Select(saved => (orders[saved.Id], saved.Arrival!.Value))];
    }

    private void RestoreRelatives(Dictionary<ulong, Order> orders)
    {
        foreach (var saved in All.Where(saved => saved.Parent is not null))
        {
            var parent = orders[saved.Id].Parent = orders[saved.Parent!.Value];
            parent.Children.Add(orders[saved.Id]);
        }

        foreach (var group in All.Where(saved => saved.FirstSibling is not null).GroupBy(saved => saved.FirstSibling, saved => orders[saved.Id]))
        {
            var siblings = group.ToList();
            siblings.ForEach(order => order.Siblings = siblings);
        }
    }
}

internal sealed record SavedOrder(ulong Id, OrderTerms Terms, long Time, decimal Limit, decimal Size, decimal Executed, decimal ExecutedValue, Tif? Tif, bool HasEnded)
{
    public decimal BuilderFeeRate { get; init; }

    public bool IsPositionTpsl { get; init; }

    public Trail? Trail { get; init; }

    public bool IsSettlement { get; init; }

    public ulong? TwapId { get; init; }

    public ulong? Parent { get; init; }

    /// <summary>Names the group of open orders of which only one may fill.</summary>
    public ulong? FirstSibling { get; init; }

    /// <summary>Its place in time on the book, if it rests.</summary>
    public long? Arrival { get; init; }

    public static SavedOrder Of(Order order) => new(order.Id, order.Terms, order.Time, order.Limit, order.Size, order.Executed, order.ExecutedValue, order.Tif, order.HasEnded)
    {
        BuilderFeeRate = order.BuilderFeeRate,
        IsPositionTpsl = order.IsPositionTpsl,
        Trail = order.Trail,
        IsSettlement = order.IsSettlement,
        TwapId = order.TwapId,
        Parent = order.HasEnded ? null : order.Parent?.Id,
        FirstSibling = order.HasEnded ? null : order.Siblings?.FirstOrDefault()?.Id,
        Arrival = order.Market.Book.ArrivalOf(order),
    };

    public Order Restore(Account owner, Listing listing) => new(Id, owner, listing.FindAsset(Terms.Asset)!, Terms, Time)
    {
        Limit = Limit,
        Size = Size,
        Executed = Executed,
        ExecutedValue = ExecutedValue,
        Tif = Tif,
        HasEnded = HasEnded,
        BuilderFeeRate = BuilderFeeRate,
        IsPositionTpsl = IsPositionTpsl,
        Trail = Trail,
        IsSettlement = IsSettlement,
        TwapId = TwapId,
    };
}

internal sealed record SavedOrderRow(ulong Order, string Status, long Time, decimal Size, decimal Remaining, Tif? Tif, bool AwaitsTrigger)
{
    public static SavedOrderRow Of(OrderRow row) => new(row.Order.Id, row.Status, row.Time, row.Size, row.Remaining, row.Tif, row.AwaitsTrigger);

    public OrderRow Restore(Order order) => new(order, Status, Time, Size, Remaining, Tif, AwaitsTrigger);
}

internal sealed record SavedFill(
    ulong Order, SavedTrade Trade, bool IsTaker, decimal StartPosition, decimal ClosedPnl, decimal Fee, decimal BuilderFee, int FeeToken, Liquidation? Liquidation)
{
    public static SavedFill Of(Fill fill) =>
        new(fill.Order.Id, SavedTrade.Of(fill.Trade), fill.IsTaker, fill.StartPosition, fill.ClosedPnl, fill.Fee, fill.BuilderFee, fill.FeeToken.Index, fill.Liquidation);

    public Fill Restore(Order order, Listing listing) =>
        new(order, Trade.Restore(order.Market), IsTaker, StartPosition, ClosedPnl, Fee, BuilderFee, listing.Tokens[FeeToken]) { Liquidation = Liquidation };
}
