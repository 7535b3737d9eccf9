namespace TradingConnectors.Simulation.Checking;

/// <summary>Matches the strategy's placements, the connector's stories and the exchange's orders with one another.</summary>
internal sealed class OrderChecks
{
    private readonly Evidence _evidence;
    private readonly List<Story> _stories;
    private readonly ILookup<string?, Story> _storiesByTag;
    private readonly ILookup<string, Story> _storiesByExchangeId;
    private readonly ILookup<string?, LedgerOrder> _ordersByTag;
    private readonly Dictionary<string, LedgerOrder> _orders;
    private readonly ILookup<string?, decimal> _executed;

    public OrderChecks(Evidence evidence, List<LoggedEvent> events)
    {
        _evidence = evidence;
        _stories = [.. events.Where(e => e.ClientOrderId is not null).GroupBy(e => e.ClientOrderId).Select(story => new Story([.. story]))];
        _storiesByTag = _stories.ToLookup(story => story.Tag);
        _storiesByExchangeId = _stories.SelectMany(story => story.ExchangeIds, (story, id) => (story, id)).ToLookup(each => each.id, each => each.story);
        _ordersByTag = evidence.Ledger.Orders.ToLookup(order => order.Tag);
        _orders = evidence.Ledger.Orders.ToDictionary(order => order.ExchangeOrderId);
        _executed = evidence.Ledger.Fills.ToLookup(fill => fill.ExchangeOrderId, fill => fill.Amount);
    }

    public IEnumerable<Violation> All() =>
    [
        .. _evidence.Placements.SelectMany(Check),
        .. _evidence.Ledger.Orders.SelectMany(Check),
        .. _stories.SelectMany(Check),
        .. _evidence.Unconfirmed.Select(id => Violation.Of(Rule.EveryOrderSettled, $"{id} is still unconfirmed.")),
    ];

    private IEnumerable<Violation> Check(Placement placement)
    {
        var stories = _storiesByTag[placement.Tag].ToList();
        var orders = _ordersByTag[placement.Tag].Where(order => order.Replacement is null).Select(order => order.ExchangeOrderId).ToList();
        if (orders.Count > 1)
        {
            yield return Violation.Of(Rule.NoOrderTwice, $"Placement {placement.Tag} reached the exchange as orders {string.Join(", ", orders)}.");
        }

        if (placement.WasCancelled && _ordersByTag[placement.Tag].Any(order => order.EndedAt is null))
        {
            yield return Violation.Of(Rule.EveryOrderSettled, $"Placement {placement.Tag} is live although it was cancelled.");
        }

        if (stories.Count > 1)
        {
            yield return Violation.Of(Rule.EventsInOrder, $"Placement {placement.Tag} has {stories.Count} stories.");
        }
        else if (stories.Count == 0 && !placement.WasCutOff)
        {
            yield return Violation.Of(Rule.EveryOrderSettled, $"Placement {placement.Tag} has no event.");
        }
    }

    private IEnumerable<Violation> Check(LedgerOrder order)
    {
        var stories = _storiesByExchangeId[order.ExchangeOrderId].ToList();

        // An order placed elsewhere can come and go unseen; only its fills are owed.
        var isKnown = order.Tag is null
            ? order.EndedAt is not null || stories.Exists(story => story.End is null)
            : stories.Exists(story => story.Tag == order.Tag) || (_storiesByTag.Contains(order.Tag) && NeedsNoIdInEvents(order));
        if (!isKnown)
        {
            yield return Violation.Of(Rule.NoUnknownOrder, $"The connector does not know order {order.ExchangeOrderId}, placed as {order.Tag ?? "external"}.");
        }

        if (stories.Count > 1)
        {
            yield return Violation.Of(Rule.EventsInOrder, $"Order {order.ExchangeOrderId} has several stories: {string.Join("; ", stories)}.");
        }

        if (_evidence.IsAllCancelled && order.EndedAt is null)
        {
            yield return Violation.Of(Rule.EveryOrderSettled, $"Order {order.ExchangeOrderId} is live although it was cancelled.");
        }
    }

    private IEnumerable<Violation> Check(Story story)
    {
        if (!story.IsInOrder)
        {
            yield return Violation.Of(Rule.EventsInOrder, $"The events of {story} are not in the promised order.");
        }

        List<LedgerOrder> orders = story.IsExternal ? [.. story.ExchangeIds.Select(_orders.GetValueOrDefault).OfType<LedgerOrder>()] : [.. _ordersByTag[story.Tag]];
        if (story.IsCreated && orders.Count == 0)
        {
            yield return Violation.Of(Rule.EventsInOrder, $"{story} was never on the exchange.");
        }

        // A second run can share the first one's id. Only a fill that races a modification may exceed the total.
        if (story.Versions is [var only] && ExecutedBy(orders) > only.Amount)
        {
            yield return Violation.Of(Rule.NoOrderTwice, $"{story} is for {only.Amount}, and the exchange executed {ExecutedBy(orders)}.");
        }

        foreach (var violation in ModificationChecks.Of(story, orders, _executed))
        {
            yield return violation;
        }

        if (story.End is { } end)
        {
            if (CheckEnd(story, end, orders) is { } violation)
            {
                yield return violation;
            }
        }
        else if (!story.IsCreated || !orders.Exists(order => order.EndedAt is null))
        {
            yield return Violation.Of(Rule.EveryOrderSettled, $"{story} has neither ended nor is it known to be live.");
        }
    }

    private bool NeedsNoIdInEvents(LedgerOrder order) =>
        order.WasTurnedAway || (_evidence.LiveIds.GetValueOrDefault(order.Tag!) == order.ExchangeOrderId && _storiesByTag[order.Tag].All(story => story.ExchangeIds is []));

    private decimal ExecutedBy(List<LedgerOrder> orders) => orders.Sum(order => _executed[order.ExchangeOrderId].Sum());

    private Violation? CheckEnd(Story story, LoggedEvent end, List<LedgerOrder> orders)
    {
        var rule = story.HasFailed ? Rule.NoFalseFailure : Rule.TrueEnding;
        var executed = ExecutedBy(orders);
        if (executed != end.ExecutedAmount.GetValueOrDefault() || (end.Type == "ORDER_COMPLETED") != (executed >= story.Amount))
        {
            return Violation.Of(rule, $"{story} ended with {end.ExecutedAmount ?? 0} of {story.Amount}, and the exchange executed {executed}.");
        }

        return orders.Find(order => order.EndedAt is null || order.EndedAt > end.Time) is { } live
            ? Violation.Of(rule, $"{story} ended while order {live.ExchangeOrderId} was live.")
            : null;
    }
}
