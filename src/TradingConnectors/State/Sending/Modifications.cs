namespace TradingConnectors.State;

/// <summary>Turns a change into a replacement, which is sent and resolved like a new order, and keeps a modified order within its total.</summary>
internal sealed class Modifications(VenueTraits venue, OrderTracker tracker, RuleSchedule rules, OrderAdmission admission, SendQueue queue, CancelRequests cancels, EventSequence events)
{
    /// <summary>Says for each change whether its order was known and had not ended.</summary>
    public bool[] Modify(OrderChange[] changes)
    {
        var isKnown = new bool[changes.Length];
        var replacements = new List<TrackedOrder>();
        foreach (var (index, change) in changes.Index())
        {
            if (tracker.Orders.Find(change.ClientOrderId) is { ClosedAs: null } order)
            {
                isKnown[index] = true;
                Begin(order, change, replacements);
            }
        }

        queue.Enqueue(replacements);
        return isKnown;
    }

    /// <summary>Modifies again, or else cancels, the orders of which more rests than their totals allow.</summary>
    public void Trim(List<TrackedOrder> orders)
    {
        var replacements = new List<TrackedOrder>();
        foreach (var chain in orders.Select(order => order.Chain).OfType<ReplacementChain>().Where(chain => chain.HasExcess))
        {
            if (chain.CannotBeTrimmed || chain.Execution.Amount >= chain.Amount)
            {
                cancels.Request(chain.Head);
            }
            else
            {
                Replace(chain.Head, chain.Current.Terms with { Amount = chain.Amount }, isTrim: true, replacements);
            }
        }

        queue.Enqueue(replacements);
    }

    private void Begin(TrackedOrder order, OrderChange change, List<TrackedOrder> replacements)
    {
        var now = order.Snapshot();
        var wanted = order.Terms with { Amount = change.Amount ?? now.Amount, Price = change.Price ?? now.Price };
        var (terms, refusal) = Obstacle(order) is { } obstacle ? new(wanted, obstacle) : rules.Markets.Round(wanted);
        if (refusal is null && terms.Amount <= now.ExecutedAmount)
        {
            refusal = new Refusal(EndReason.InvalidOrder, $"The new total must be above the {Decimals.Text(now.ExecutedAmount)} that has executed: cancel the order to stop it.");
        }

        if (refusal is not null)
        {
            events.Raise(new OrderModifyRefused(now, refusal));
        }
        else if ((terms.Amount, terms.Price) == (now.Amount, now.Price))
        {
            // Sending it would cost the order its place in the queue, and the account a request.
            events.Raise(new OrderModified(now));
        }
        else
        {
            Replace(order, terms, isTrim: false, replacements);
        }
    }

    private Refusal? Obstacle(TrackedOrder order) => (order.Chain?.Current ?? order) switch
    {
        _ when !venue.ReplacesOrders => new(EndReason.Unsupported, "This venue cannot modify an order: cancel it and place another."),
        { IsExternal: true } => new(EndReason.Unsupported, "An order that was placed elsewhere can be cancelled, but not modified."),
        { Terms.NeverRests: true } or { Terms.StartsAtOnce: false } => new(EndReason.Unsupported, "Only a limit or post-only order without a trigger or schedule can be modified."),
        _ when order.Attached.Any(exit => exit.IsWorking) =>
            new(EndReason.Unsupported, "Replacing an entry would cancel its exits and leave it unprotected: cancel it, and place it with exits again."),
        { IsAcknowledged: false } => new(EndReason.NotReady, "The exchange has not accepted the order yet."),
        { Chain.Pending: not null } => new(EndReason.NotReady, "Another modification of the order is under way."),
        { IsWorking: false } or { Findings.IsOverdue: true } or { Cancel: not null } => Refusals.OrderIsEnding,
        _ => null,
    };

    private void Replace(TrackedOrder order, OrderRequest whole, bool isTrim, List<TrackedOrder> replacements) =>
        admission.AdmitReplacement(order, rules.Markets.Round(whole with { Amount = whole.Amount - order.Snapshot().ExecutedAmount }), whole.Amount, isTrim, replacements);
}
