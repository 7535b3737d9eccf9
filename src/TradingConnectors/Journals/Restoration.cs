using TradingConnectors.Runtime;
using TradingConnectors.Venues;

namespace TradingConnectors.Journals;

/// <summary>Opens a journal, checks whose it is, and puts what it holds into a new connector. No event is raised and nothing is sent.</summary>
internal static class Restoration
{
    /// <exception cref="JournalException">The journal cannot be used. It has not been changed.</exception>
    public static JournalWriter Open(ConnectorCore core, Journal journal, StateChanges changes)
    {
        var account = core.Venue.AccountId ?? throw journal.Refuse($"cannot be used, because the venue {core.Venue.Name} does not support journals.");
        var store = journal.Open();
        try
        {
            var rows = store.ReadState();
            var state = JournalFormat.ReadState(journal, rows);
            var header = state.Header ?? new SavedHeader(core.Venue.Name, account, core.Events.StreamId, 0, 0);
            if (header.Venue != core.Venue.Name || header.Account != account)
            {
                throw journal.Refuse($"belongs to {header.Account} on {header.Venue}, not to {account} on {core.Venue.Name}: give each account its own.");
            }

            Restore(core, state, header, changes);
            return new JournalWriter(core, store, changes, header, rows.Select(row => new StateKey(row.Kind, row.Key)));
        }
        catch (Exception error)
        {
            store.Dispose();
            throw error as JournalException ?? journal.Damaged(error);
        }
    }

    private static void Restore(ConnectorCore core, SavedState state, SavedHeader header, StateChanges changes)
    {
        core.Events.Continue(header.StreamId, header.LastSequence);
        var account = state.Account?.HistoryId == core.Venue.HistoryId ? state.Account : null;
        var orders = state.BuildOrders(core.Clock);
        foreach (var order in orders)
        {
            if (order.SavedTicket is { } saved)
            {
                var plain = new OrderTicket { WireId = saved.WireId, ExchangeOrderId = saved.ExchangeId };
                order.Ticket = plain;
                order.Ticket = account is null || order.IsUnbound ? plain : core.Venue.RestoreTicket(order.ForVenue(), saved.Details);
            }
        }

        // Nothing else would ever delete a part that has outlasted the memory of its order.
        state.Orders.Select(saved => saved.Serial).Except(orders.Select(order => order.Serial)).ToList().ForEach(serial => changes.Set(StateKey.Order(serial), null));
        core.Tracker.Restored.Restore(orders, header.LastSerial, state.HeldFills);
        if (account is null)
        {
            // The ids of an exchange that is gone may come again.
            state.Trades.Keys.Select(StateKey.Trade).Concat(state.Strays.Keys.Select(StateKey.Stray)).ToList().ForEach(key => changes.Set(key, null));
            return;
        }

        core.Tracker.Restored.RestoreHistory(account, state, orders);
        core.Account.Restore(account);
        core.Funding.Restore(account.Funding);
        core.Status.IsRecovering = true;
    }
}
