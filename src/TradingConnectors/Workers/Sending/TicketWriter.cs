using TradingConnectors.Gate;
using TradingConnectors.Scheduling;
using TradingConnectors.State;
using TradingConnectors.Venues;

namespace TradingConnectors.Workers;

/// <summary>
/// Commits a batch's tickets before it is sent. A restart looks an order up by its saved ticket, so it must never be sent under another.
/// An exit may go out uncommitted only while it has no earlier ticket, so its ticket is written last, when signing the batch again is least likely.
/// </summary>
internal sealed class TicketWriter(StateGate gate, JournalWriter journal, Clock clock, TimeSpan exitsPatience, CancellationToken stopped)
{
    public async Task CommitAsync(OrderBatch batch, IReadOnlyList<OrderTicket> tickets)
    {
        var request = batch.Orders[0].Serial;
        var records = tickets.Select(ticket => new TicketRecord(request, ticket.WireId, ticket.ExchangeOrderId, ticket.Save())).ToList();
        var byKind = gate.Read(_ => batch.Orders.Zip(records).ToLookup(each => each.First is { MayLeaveUnjournalled: true, RecordedTicket: null }));
        var (exits, others) = (byKind[true].ToList(), byKind[false].ToList());
        if (others.Count > 0 && await CommitAsync(batch, others, exits.Count > 0) is { } fault)
        {
            gate.Update(state => others.ForEach(each => state.Tracker.Fail(each.First, fault)));
        }

        if (exits.Count > 0 && !gate.Read(_ => batch.Orders.Exists(order => order.IsDone)))
        {
            await CommitAsync(batch, exits, areExitsWaiting: true);
            stopped.ThrowIfCancellationRequested();
        }
    }

    private async Task<Refusal?> CommitAsync(OrderBatch batch, List<(TrackedOrder Order, TicketRecord Ticket)> records, bool areExitsWaiting)
    {
        gate.Update(_ => records.ForEach(each => each.Order.Record(each.Ticket)));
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
