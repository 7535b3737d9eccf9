namespace TradingConnectors.State;

/// <summary>Puts what a journal kept back into the tracker, and sets it going or ends it.</summary>
internal sealed class RestoredOrders(OrderTracker tracker, HeldReports held, SeenTrades trades, UntrackedOrders untracked, ChangeSet changes)
{
    /// <summary>Takes the orders that a journal kept. Nothing happens to them before <see cref="Resume"/>.</summary>
    public void Restore(List<TrackedOrder> orders, long lastSerial, List<FillReport> heldFills)
    {
        tracker.ContinueAfter(lastSerial);
        tracker.Orders.Restore(orders);
        orders.ForEach(order => order.RecordIn(changes));
        orders.FindAll(order => order is { IsDone: false, Ticket: not null, ExchangeId: null }).ForEach(held.Expect);
        orders.FindAll(order => order is { IsDone: false, IsUnconfirmed: true }).ForEach(tracker.Machine.Unconfirmed.Add);
        held.Restore(heldFills);
    }

    public void RestoreHistory(IEnumerable<(string, SeenTrade)> seen, DateTimeOffset? horizon, IEnumerable<(ExchangeOrderId, UntrackedOrder)> others, List<TrackedOrder> orders)
    {
        trades.Restore(seen, horizon, orders);
        untracked.Restore(others);
    }

    /// <summary>Fails the restored orders that never left, and takes the others up again.</summary>
    public void Resume()
    {
        tracker.Orders.LiveParts().FindAll(order => order.IsUnsent).ForEach(order => tracker.Machine.Fail(order, Refusals.Restarted));
        tracker.Orders.LiveParts().FindAll(order => order.IsMarkedAbandoned).ForEach(tracker.Machine.Abandon);
        tracker.Orders.LiveParts().ForEach(tracker.FollowUps.Resume);
        tracker.ReleaseHeld();
    }

    /// <summary>Ends the restored orders of an exchange that is gone, so that their ids are free for its successor.</summary>
    public void EndAll()
    {
        tracker.ReleaseAllHeld();
        tracker.Orders.LiveParts().ForEach(order => tracker.Machine.EndUnknown(order, Refusals.ExchangeIsGone));
        tracker.Orders.UnbindFinished();
    }
}
