namespace TradingConnectors.Workers;

/// <summary>Answers cancels and modifications on a venue without a key, at once and without sending anything.</summary>
internal sealed class ReadOnlyRequests(StateGate gate, Refusal refusal)
{
    /// <summary>Why nothing can be sent through a venue; null if it can trade.</summary>
    public static Refusal? RefusalOf(Venue venue) => venue.Access switch
    {
        AccountAccess.Trading => null,
        AccountAccess.WatchOnly => new(EndReason.ReadOnly, $"Nothing was sent: the venue {venue.Name} has an address but no key, so it can only watch the account."),
        _ => new(EndReason.ReadOnly, $"Nothing was sent: the venue {venue.Name} has no key or account, so it serves only market data."),
    };

    public CancelResult Cancel(ClientOrderId id) => gate.Update(state =>
    {
        var order = state.Tracker.Orders.Find(id);
        var result = CancelRequests.ResultOf(id, order);
        if (order is not { ClosedAs: null })
        {
            return result;
        }

        state.Events.Raise(new OrderCancelRefused(order.Snapshot(), refusal.Message));
        return result with { Outcome = CancelOutcome.Refused, Message = refusal.Message };
    });

    /// <summary>Says whether the order was known and had not ended.</summary>
    public bool Modify(OrderChange change) => gate.Update(state =>
    {
        if (state.Tracker.Orders.Find(change.ClientOrderId) is not { ClosedAs: null } order)
        {
            return false;
        }

        state.Events.Raise(new OrderModifyRefused(order.Snapshot(), refusal));
        return true;
    });
}
