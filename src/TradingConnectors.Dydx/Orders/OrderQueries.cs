using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Answers the connector's questions about orders. It needs their tickets, and no submission.</summary>
internal sealed class OrderQueries(VenueSettings settings, OrderLedger ledger, IndexerClient indexer, NodePool nodes, ChainClock clock, ILogger logger)
{
    // How far the node and the indexer may both be behind the chain.
    private static readonly TimeSpan HeightLag = TimeSpan.FromSeconds(20);

    private readonly OrderListing _listing = new(indexer, logger);
    private uint _firstMissedAt;

    public async Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken)
    {
        var rows = await _listing.ReadAsync(cancellationToken).ConfigureAwait(false);
        return [.. rows.Where(MayBeLive).Select(row => ledger.Observe(row, isFrame: false)).OfType<OrderReport>().Where(report => report.ExecutedAmount is null)];
    }

    /// <summary>Looks up an order that has been acknowledged.</summary>
    public async Task<OrderReport?> GetOrderAsync(SentOrder sent, CancellationToken cancellationToken)
    {
        var record = ledger.Of(sent);
        record?.NoteShown(clock.HighestKnown + 1);

        // A short-term order vanishes from the indexer while it can still trade. It is live until its block is due.
        if (record is { Final: not null } or { Identity.Key.IsShortTerm: true, DueBlock: > 0 })
        {
            return record.Report;
        }

        if (sent.Order.ExchangeOrderId is not { } id || await indexer.FindOrderAsync(id, cancellationToken).ConfigureAwait(false) is not { } row)
        {
            return record is null ? EndOfVanished(sent.Order) : await ReportUnindexedAsync(record, cancellationToken).ConfigureAwait(false) ?? EndOfVanished(sent.Order);
        }

        var report = ledger.Observe(row, isFrame: false);
        record = ledger.Find(id);
        if (sent.Order.IsExternal && TwapAge.IsSpent(row, clock))
        {
            // Our own TWAP is cancelled to make sure of its end, which is not ours to do to another's.
            record?.NoteGone(clock.HighestKnown);
        }
        else if (row.Status == "BEST_EFFORT_CANCELED" && record is { Identity.Key.Kind: OrderKind.LongTerm or OrderKind.Conditional })
        {
            await CheckIfGoneAsync(record, async () => !await NodeHoldsAsync(record, cancellationToken).ConfigureAwait(false), cancellationToken).ConfigureAwait(false);
        }

        return report;
    }

    /// <summary>
    /// The indexer never says that a TWAP has run out of legs, and may leave any order best-effort cancelled for good.
    /// A stateful order is gone if a node that is past its block misses it. A node names a block as its latest before it has run it.
    /// </summary>
    public async Task CheckIfGoneAsync(OrderRecord record, Func<Task<bool>> isMissing, CancellationToken cancellationToken)
    {
        if (record is { Final: null, DueBlock: 0, ShownAt: { } placedBy }
            && placedBy < await clock.ReadNodeAsync(cancellationToken).ConfigureAwait(false)
            && await isMissing().ConfigureAwait(false))
        {
            // The block that removed it may be the one that the node is committing.
            var height = await clock.ReadNodeAsync(cancellationToken).ConfigureAwait(false);
            record.NoteGone(Math.Max(height, clock.HighestKnown) + 1);
        }
    }

    /// <summary>Whether the chain holds a long-term or conditional order now.</summary>
    public Task<bool> NodeHoldsAsync(OrderRecord record, CancellationToken cancellationToken) =>
        nodes.ReadAsync(NodeCall.Optional, node => node.HoldsAsync(settings.Subaccount.ChainIdOf(record.Identity.Key), cancellationToken), cancellationToken);

    /// <summary>Looks for orders in doubt. That one never arrived is for the <see cref="ShortTermCloser"/> or the <see cref="StatefulCloser"/> to find, once its block is due.</summary>
    public async Task<IReadOnlyList<OrderReport>> ResolveAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        var reports = await Task.WhenAll(orders.Select(ledger.Of).OfType<OrderRecord>().Select(async record =>
        {
            // The indexer comes first, so that a node which hangs cannot hide its answer.
            await AskIfInDoubtAsync(record, FindOnIndexerAsync, cancellationToken).ConfigureAwait(false);
            await AskIfInDoubtAsync(record, FindTransactionAsync, cancellationToken).ConfigureAwait(false);
            return record.Report;
        })).ConfigureAwait(false);
        return [.. reports.OfType<OrderReport>()];
    }

    /// <summary>Asks the node what became of an order's transaction. A failure inside a block shows nowhere else.</summary>
    public async Task FindTransactionAsync(OrderRecord record, CancellationToken cancellationToken)
    {
        if (record.Pending is not { } pending
            || await nodes.ReadAsync(NodeCall.Optional, node => node.FindTransactionAsync(pending.Hash, cancellationToken), cancellationToken).ConfigureAwait(false) is not { } verdict)
        {
            return;
        }

        if (verdict.IsOk || verdict.IsOrderKnown)
        {
            record.NoteShown(verdict.Height);
        }
        else
        {
            record.Reject(Endings.Of(verdict));
        }
    }

    /// <summary>Enters in the record what the indexer shows of the order, and says whether it shows any.</summary>
    public async Task<bool> FindOnIndexerAsync(OrderRecord record, CancellationToken cancellationToken)
    {
        if (await indexer.FindOrderAsync(record.Identity.Id, cancellationToken).ConfigureAwait(false) is not { } row)
        {
            return false;
        }

        ledger.Observe(row, isFrame: false);
        return true;
    }

    // The connector may end an order of which nothing is shown, so an indexer that has yet to reach its block must not say so.
    private async Task<OrderReport?> ReportUnindexedAsync(OrderRecord record, CancellationToken cancellationToken)
    {
        if (clock.IndexedHeight < record.ShownAt)
        {
            return record.Report;
        }

        if (record.Identity.Key.Kind is OrderKind.LongTerm or OrderKind.Conditional)
        {
            await CheckIfGoneAsync(record, async () => !await NodeHoldsAsync(record, cancellationToken).ConfigureAwait(false), cancellationToken).ConfigureAwait(false);
        }

        return record.DueBlock > 0 ? record.Report : null;
    }

    // The indexer forgets a short-term order that never traded, and the good-til block of one that an earlier run adopted is
    // not known. It lies within a window of the time when the first was missed. The connector then reads the fills itself.
    private OrderReport? EndOfVanished(InFlightOrder order)
    {
        if (order is not { IsExternal: true, Term: OrderTerm.ShortTerm })
        {
            return null;
        }

        Interlocked.CompareExchange(ref _firstMissedAt, clock.HighestKnown, 0);
        var cause = Endings.Vanished;
        return clock.IndexedHeight > _firstMissedAt + ChainRules.ShortBlockWindow + clock.BlocksIn(HeightLag)
            ? new() { TradingPair = order.TradingPair, ExchangeOrderId = order.ExchangeOrderId, Status = ReportedStatus.Cancelled, Reason = cause.Reason, Message = cause.Message }
            : null;
    }

    // A partly filled short-term order, and a TWAP that ran out of legs, can stay OPEN long after their end.
    private bool MayBeLive(WireOrder row) => !(row.GoodTilBlock <= clock.Height) && !TwapAge.IsSpent(row, clock);

    private async Task AskIfInDoubtAsync(OrderRecord record, Func<OrderRecord, CancellationToken, Task> ask, CancellationToken cancellationToken)
    {
        try
        {
            await (record.Report is null ? ask(record, cancellationToken) : Task.CompletedTask).ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is IOException or HttpRequestException)
        {
            logger.WillRetry("look for an order in doubt", exception.Message);
        }
    }
}
