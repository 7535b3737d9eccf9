using TradingConnectors.Journals;
using TradingConnectors.Venues;

namespace TradingConnectors.Tracking;

/// <summary>Puts what a journal kept back into the tracker, and sets it going or ends it. Used under the gate.</summary>
internal sealed class RestoredOrders(OrderTracker tracker, HeldReports held, SeenTrades trades, StrayOrders strays, StateChanges? changes)
{
    /// <summary>Takes the orders that a journal kept. Nothing happens to them before <see cref="Resume"/>.</summary>
    public void Restore(List<TrackedOrder> orders, long lastSerial, List<FillReport> heldFills)
    {
        tracker.LastSerial = lastSerial;
        tracker.Orders.Restore(orders);
        orders.ForEach(order => order.Changes = changes);
        orders.FindAll(order => order is { IsDone: false, Ticket: not null, ExchangeId: null }).ForEach(held.Expect);
        orders.FindAll(order => order is { IsDone: false, IsUnconfirmed: true }).ForEach(tracker.Story.Unconfirmed.Add);
        held.Restore(heldFills);
    }

    public void RestoreHistory(SavedAccount account, SavedState state, List<TrackedOrder> orders)
    {
        tracker.Baseline = account.Baseline;
        tracker.FillsReadUpTo = account.FillsReadUpTo;
        trades.Restore(state.Trades, account.TradeHorizon, orders);
        strays.Restore(state.Strays);
    }

    /// <summary>Fails the restored orders that never left, and takes the others up again.</summary>
    public void Resume()
    {
        tracker.Orders.LiveParts().FindAll(order => order.IsUnsent).ForEach(order => tracker.Story.Fail(order, Refusals.Restarted));
        tracker.Orders.LiveParts().FindAll(order => order.IsMarkedAbandoned).ForEach(tracker.Story.GiveUp);
        tracker.Orders.LiveParts().ForEach(tracker.FollowUps.Resume);
        tracker.ReleaseHeld();
    }

    /// <summary>Ends the restored orders of an exchange that is gone, so that their ids are free for its successor.</summary>
    public void Abandon()
    {
        tracker.ReleaseAllHeld();
        tracker.Orders.LiveParts().ForEach(order => tracker.Story.Abandon(order, Refusals.ExchangeIsGone));
        tracker.Orders.UnbindFinished();
    }
}
