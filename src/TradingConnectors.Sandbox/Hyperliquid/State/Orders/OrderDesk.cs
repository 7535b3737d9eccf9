namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Places, modifies and cancels the orders of an action, one after another.</summary>
internal sealed class OrderDesk(ExchangeState state, OrderLedger ledger, Matcher matcher)
{
    private readonly BatchChecks _checks = new(state.Listing);

    public ActionResult Place(Account account, PlaceOrders action)
    {
        if (_checks.Check(account, action) is { } refusal)
        {
            return refusal;
        }

        var orders = action.Orders.Select(terms => state.NewOrder(account, terms)).ToList();
        orders.ForEach(order => order.BuilderFeeRate = action.Builder?.Rate ?? 0);
        return new ActionResult.Orders(action.Grouping switch
        {
            PlaceOrders.EntryWithExits => PlaceEntry(orders[0], orders[1..]),
            PlaceOrders.PositionExits => PlacePositionExits(orders),
            _ => [.. orders.Select(order => Submit(order))],
        });
    }

    /// <summary>Arms a stop that no action of the API can express.</summary>
    public Placement PlaceStop(Account account, OrderTerms terms, Trail? trail)
    {
        if (_checks.FindTermsFault(terms, mayFollowPosition: trail is null) is { } fault)
        {
            return new Placement.Failed(fault);
        }

        var order = state.NewOrder(account, terms);
        order.Trail = trail?.Follow(order.IsBuy, order.Market.Mark);
        order.IsPositionTpsl = trail is null;
        return Submit(order);
    }

    public ActionResult Cancel(Account account, CancelOrders action) =>
        new ActionResult.Cancels([.. action.Cancels.Select(cancel => Cancel(account, cancel.Asset, cancel.Key, action.IsFast))]);

    public ActionResult Modify(Account account, ModifyOrders action)
    {
        if (_checks.FindListFault([.. action.Modifies.Select(modify => modify.Order)]) is { } refusal)
        {
            return new ActionResult.Refused(refusal);
        }

        var fault = action.Modifies.Select(modify => FindModifyFault(account, modify.Key, modify.Order, action.AlwaysPlace)).FirstOrDefault(text => text is not null);
        List<Placement> placements = fault is null
            ? [.. action.Modifies.Select(modify => Replace(account, modify.Key, modify.Order, action.AlwaysPlace))]
            : [new Placement.Failed(fault)];
        return action.IsBatch ? new ActionResult.Orders(placements) : ActionResult.DoneUnless((placements[0] as Placement.Failed)?.Text);
    }

    private static Placement.Failed Failure(Order order, Rejection rejection) => new($"{rejection.Text} asset={order.Market.Asset}");

    private static Placement AsExit(Order exit, Placement placement) => placement switch
    {
        Placement.Failed => placement,
        _ when exit.Parent is null => new Placement.WaitingForTrigger(),
        _ => new Placement.WaitingForFill(),
    };

    private List<Placement> PlaceEntry(Order entry, List<Order> exits)
    {
        var placement = Submit(entry);
        var siblings = new List<Order>();
        foreach (var exit in exits)
        {
            exit.Parent = entry.HasEnded ? null : entry;
            exit.Siblings = siblings;
        }

        return [placement, .. exits.Select(exit => placement is Placement.Failed ? placement : AsExit(exit, Submit(exit, followsEntry: true)))];
    }

    private List<Placement> PlacePositionExits(List<Order> exits)
    {
        var siblings = new List<Order>();
        foreach (var exit in exits)
        {
            exit.IsPositionTpsl = true;
            exit.Siblings = siblings;
        }

        return [.. exits.Select(exit => AsExit(exit, Submit(exit)))];
    }

    private Placement Submit(Order order, bool followsEntry = false)
    {
        if ((OrderChecks.OnArrival(order) ?? (order.AwaitsTrigger && !followsEntry ? OrderChecks.OnArming(order) : null)) is { } unfit)
        {
            ledger.End(order, unfit.Status);
            return Failure(order, unfit);
        }

        if (order.AwaitsTrigger)
        {
            ledger.Arm(order);
        }
        else if (matcher.Execute(order) is { } rejection)
        {
            return Failure(order, rejection);
        }

        return order.HasEnded ? new Placement.Filled(order) : new Placement.Resting(order);
    }

    private string? Cancel(Account account, uint asset, OrderKey key, bool isFast)
    {
        if (account.Orders.FindOpen(key, asset) is not { } order)
        {
            return $"Order was never placed, already canceled, or filled. asset={asset}";
        }

        if (isFast && order.AwaitsTrigger)
        {
            return $"Fast cancel cannot cancel a trigger order. asset={asset}";
        }

        ledger.End(order, Statuses.Canceled);
        return null;
    }

    private string? FindModifyFault(Account account, OrderKey key, OrderTerms terms, bool alwaysPlace) =>
        !alwaysPlace && terms.Tif is not (Tif.Alo or Tif.Gtc)
            ? "Modify without always-place needs an Alo or Gtc limit order."
            : _checks.FindTermsFault(terms, terms.Trigger is not null && account.Orders.FindOpen(key, terms.Asset) is { IsPositionTpsl: true });

    private Placement Replace(Account account, OrderKey key, OrderTerms terms, bool alwaysPlace)
    {
        var old = account.Orders.FindOpen(key, terms.Asset);
        if (old is null && !alwaysPlace)
        {
            return new Placement.Failed("Cannot modify canceled or filled order");
        }

        var order = state.NewOrder(account, alwaysPlace ? terms : terms with { Tif = Tif.Alo });
        if (old is not null)
        {
            ledger.End(old, Statuses.Canceled);
            order.BuilderFeeRate = old.BuilderFeeRate;
            order.ReplacedId = old.Id;
        }

        if (old is not null && order.AwaitsTrigger)
        {
            (order.Parent, order.Siblings, order.IsPositionTpsl) = (old.Parent, old.Siblings, old.IsPositionTpsl);
        }

        var placement = Submit(order, followsEntry: order.Parent is not null);
        return placement is Placement.Failed failed ? new Placement.Failed($"Error placing new order during modify: {failed.Text}") : placement;
    }
}
