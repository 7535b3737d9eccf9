using TradingConnectors.Gate;
using TradingConnectors.Scheduling;
using TradingConnectors.State;
using TradingConnectors.Venues;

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

        // An exit that shares its request binds the whole batch first, so a cancel during its commit follows the request.
        var bindsFirst = exits.Count == 0 || tickets.Count > 1;
        var isWhole = gate.Update(_ =>
        {
            var isWhole = bindsFirst ? batch.TryBind(tickets) : !batch.DropUnsendable();
            Record(isWhole ? exits : []);
            return isWhole;
        });
        if (!isWhole)
        {
            return false;
        }

        if (exits.Count > 0)
        {
            await CommitAsync(batch, areExitsWaiting: true);
            stopped.ThrowIfCancellationRequested();
        }

        return bindsFirst || gate.Update(_ => batch.TryBind(tickets));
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
