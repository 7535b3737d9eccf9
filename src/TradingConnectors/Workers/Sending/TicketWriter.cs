namespace TradingConnectors.Workers;

/// <summary>
/// Commits a batch's tickets before it is sent. A restart looks an order up by its saved ticket, so it must never be sent under another.
/// An exit may go out uncommitted, so its ticket is written last, when its batch will not be signed again.
/// </summary>
internal sealed class TicketWriter(StateGate gate, JournalWriter journal, Clock clock, TimeSpan exitsPatience, CancellationToken stopped)
{
    /// <summary>False if an order has dropped out, so that the rest have to be signed again.</summary>
    public async Task<bool> TryCommitAndBindAsync(OrderBatch batch, IReadOnlyList<OrderTicket> tickets)
    {
        var request = batch.Orders[0].Serial;
        var records = tickets.Select(ticket => new TicketRecord(request, ticket.WireId, ticket.ExchangeOrderId, ticket.Save())).ToList();
        var byKind = gate.Read(_ => batch.Orders.Zip(records).ToLookup(each => each.First.MayLeaveUnjournalled));
        var (exits, others) = (byKind[true].ToList(), byKind[false].ToList());
        if (others.Count > 0)
        {
            gate.Update(_ => Record(others));
            if (await CommitAsync(batch, exits.Count > 0) is { } fault)
            {
                gate.Update(state => others.ForEach(each => state.Tracker.Fail(each.First, fault)));
            }
        }

        if (exits.Count == 0)
        {
            return gate.Update(_ => batch.TryBind(tickets));
        }

        // A lone exit can still fail unsent during its commit. One that shares its request binds the whole batch first, so that no
        // order can drop out and have it signed again: a cancel during the commit then follows the request.
        var isShared = tickets.Count > 1;
        var isWhole = gate.Update(_ =>
        {
            var isWhole = isShared ? batch.TryBind(tickets) : !batch.DropUnsendable();
            Record(isWhole ? exits : []);
            return isWhole;
        });
        if (!isWhole)
        {
            return false;
        }

        await CommitAsync(batch, areExitsWaiting: true);
        stopped.ThrowIfCancellationRequested();
        return isShared || gate.Update(_ => batch.TryBind(tickets));
    }

    private static void Record(List<(TrackedOrder Order, TicketRecord Ticket)> records) => records.ForEach(each => each.Order.Record(each.Ticket));

    private async Task<Refusal?> CommitAsync(OrderBatch batch, bool areExitsWaiting)
    {
        if (!areExitsWaiting)
        {
            return await journal.CommitAsync(stopped);
        }

        var begunAt = clock.Elapsed;
        var fault = await journal.CommitWithinAsync(exitsPatience, stopped);
        gate.Update(_ => batch.NoteExitsWaitedForJournal(clock.Elapsed - begunAt));
        return fault;
    }
}
