using System.Collections.Concurrent;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>The records of the latest orders, ours and others', and of all whose end is awaited. It is thread-safe.</summary>
internal sealed class OrderLedger(ChainClock clock)
{
    // A live stateful order that drops out is restored from its ticket, or from the indexer.
    private const int Capacity = 20_000;

    private readonly ConcurrentDictionary<ExchangeOrderId, OrderRecord> _records = new();
    private readonly Queue<OrderRecord> _oldestFirst = new();
    private readonly Lock _gate = new();

    /// <summary>The orders whose due block is awaited.</summary>
    public IEnumerable<OrderRecord> Awaited => _records.Select(entry => entry.Value).Where(record => record.DueBlock > 0);

    public OrderRecord? Find(ExchangeOrderId id) => _records.GetValueOrDefault(id);

    /// <summary>The record of an order that the connector tracks; null only for one placed elsewhere.</summary>
    public OrderRecord? Of(SentOrder sent)
    {
        lock (_gate)
        {
            var known = sent.Order.ExchangeOrderId is { } id ? Find(id) : null;
            return known is not { Identity.IsOurs: true } && sent.Ticket is DydxTicket ticket
                ? Add(OrderRecord.Restore(OrderIdentity.Of(ticket, sent.Order), ticket, clock.Height))
                : known;
        }
    }

    /// <summary>Takes up a live order or an ended TWAP of an earlier run, so that its rows are read as ours and its end is awaited.</summary>
    public void Resume(SentOrder sent, DydxTicket ticket)
    {
        var record = Add(OrderRecord.Restore(OrderIdentity.Of(ticket, sent.Order), ticket, clock.Height));
        if (sent.IsAcknowledged)
        {
            // The indexer forgets a short-term order that never traded, which must not then count as never arrived.
            record.NoteShown(Math.Max(clock.HighestKnown, ticket.FirstBlock) + 1);
        }

        if (sent.Order.State == OrderState.PendingCancel)
        {
            record.NoteCancelRequested();
        }

        if (sent.Order.IsDone)
        {
            // The indexer goes on listing a TWAP that ran out of legs, which must not be taken for a live one.
            record.Conclude(record.DueBlock, sent.Order.ExecutedAmount);
        }
    }

    public OrderRecord Add(OrderRecord record)
    {
        lock (_gate)
        {
            _records[record.Identity.Id] = record;
            _oldestFirst.Enqueue(record);
            for (var excess = _oldestFirst.Count - Capacity; excess > 0; excess--)
            {
                Retire(_oldestFirst.Dequeue());
            }

            return record;
        }
    }

    /// <summary>Takes a row of a reply or a frame, and returns what it means, if anything.</summary>
    public OrderReport? Observe(WireOrder row, bool isFrame) => RecordFor(row)?.Observe(row, isFrame, clock.HighestKnown);

    private static bool IsSuccessor(WireOrder row, OrderRecord ended) =>
        row.Status is "OPEN" or "UNTRIGGERED" or "BEST_EFFORT_OPENED" && (row.GoodTilBlock > ended.Expiry || (row.GoodTilBlock is null && row.CreatedAtHeight > ended.ShownAt));

    private OrderRecord? RecordFor(WireOrder row)
    {
        // A leg's frames carry its own size and status, under its own id or its parent's. Its fills name the parent.
        if ((OrderKind)row.OrderFlags == OrderKind.TwapLeg)
        {
            return null;
        }

        lock (_gate)
        {
            return Find(new ExchangeOrderId(row.Id)) switch
            {
                { Identity: { IsOurs: true } ours } when row.UpdatedAtHeight < ours.FirstBlock => null,
                { Identity.IsOurs: false, Final: not null } ended when IsSuccessor(row, ended) => Add(new OrderRecord(OrderIdentity.Of(row))),
                { } record => record,
                null => Add(new OrderRecord(OrderIdentity.Of(row))),
            };
        }
    }

    private void Retire(OrderRecord record)
    {
        if (record.DueBlock > 0)
        {
            _oldestFirst.Enqueue(record);
        }
        else
        {
            _records.TryRemove(KeyValuePair.Create(record.Identity.Id, record));
        }
    }
}
