namespace TradingConnectors.Journals;

/// <summary>Opens a journal, checks whose it is, and puts what it holds into a new state. No event is raised and nothing is sent.</summary>
internal static class Restoration
{
    /// <summary>Call before the state has a gate: it asks the venue for the tickets.</summary>
    /// <exception cref="JournalException">The journal cannot be used. It has not been changed.</exception>
    public static (JournalStore Store, UnwrittenState Unwritten, TradingMode Mode) Open(Journal journal, Venue venue, ConnectorState state, Clock clock)
    {
        var account = venue.AccountId ?? throw journal.Refuse($"cannot be used, because the venue {venue.Name} does not support journals.");
        var store = journal.Open();
        try
        {
            var rows = store.ReadState();
            var saved = JournalFormat.ReadState(journal, rows);
            var header = saved.Header ?? new SavedHeader(venue.Name, account, state.Events.StreamId, 0, 0);
            if (header.Venue != venue.Name || header.Account != account)
            {
                throw journal.Refuse($"belongs to {header.Account} on {header.Venue}, not to {account} on {venue.Name}: give each account its own.");
            }

            var unwritten = new UnwrittenState(header, venue.HistoryId, rows.Select(row => new StateKey(row.Kind, row.Key)), clock);
            state.Journal.Open();
            state.Events.Continue(header.StreamId, header.LastSequence);
            unwritten.Delete(Restore(saved, header, venue, state, clock));
            ProfitRestoration.Restore(journal, saved, state.Profit);
            state.LossLimits.Restore(header.LossLimits?.Build());
            foreach (var (key, value) in saved.Values)
            {
                state.Values.Restore(key, value.Text);
            }

            return (store, unwritten, header.Mode);
        }
        catch (Exception error)
        {
            store.Dispose();
            throw error as JournalException ?? journal.Damaged(error);
        }
    }

    /// <summary>Returns the keys of the rows that are of no further use.</summary>
    private static IEnumerable<StateKey> Restore(SavedState saved, SavedHeader header, Venue venue, ConnectorState state, Clock clock)
    {
        var account = saved.Account?.HistoryId == venue.HistoryId ? saved.Account : null;
        var orders = saved.BuildOrders(clock);
        foreach (var order in orders)
        {
            if (order.RecordedTicket is { } ticket)
            {
                order.AssignTicket(new OrderTicket { WireId = ticket.WireId, ExchangeOrderId = ticket.ExchangeId });
                order.AssignTicket(account is null || order.IsUnbound ? order.Ticket! : venue.RestoreTicket(order.ForVenue(), ticket.Details));
            }
        }

        // Nothing else would ever delete a part that has outlasted the memory of its order.
        var unused = saved.Orders.Select(order => order.Serial).Except(orders.Select(order => order.Serial)).Select(StateKey.Order);
        state.Tracker.Restored.Restore(orders, header.LastSerial, saved.HeldFills);
        if (account is null)
        {
            // The ids of an exchange that is gone may come again.
            return unused.Concat(saved.Trades.Keys.Select(StateKey.Trade)).Concat(saved.Strays.Keys.Select(StateKey.Stray));
        }

        var trades = saved.Trades.Select(row => (row.Key, new SeenTrade(row.Value.Time, row.Value.Order)));
        state.Tracker.Restored.RestoreHistory(trades, account.TradeHorizon, saved.Strays.Select(row => (row.Key, new UntrackedOrder(row.Value.Executed, row.Value.HasEnded))), orders);
        account.Restore(state);
        state.Readiness.BeginRecovery();
        return unused;
    }
}
