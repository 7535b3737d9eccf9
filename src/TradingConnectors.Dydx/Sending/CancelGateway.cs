using Google.Protobuf;
using Microsoft.Extensions.Logging;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Cancels short-term orders in one batch, and stateful ones singly, because in one transaction they would fail together.</summary>
internal sealed class CancelGateway(Subaccount subaccount, OrderLedger ledger, OrderQueries queries, NodePool nodes, ChainClock clock, Broadcaster broadcaster, ILogger logger)
{
    // A cancel's own expiry has to lie ahead, even where the order's does not.
    private static readonly TimeSpan ShortestCancelLifetime = TimeSpan.FromMinutes(2);

    /// <summary>Every cancel is tried, whatever becomes of the others, before a failure is thrown.</summary>
    public async Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        var forgotten = orders.Where(order => ledger.Of(order) is null).ToList();
        var sends = forgotten.Select(order => LookUpAndCancelAsync(order, cancellationToken)).Prepend(CancelKnownAsync(orders.Except(forgotten), cancellationToken));
        var replies = (await Task.WhenAll(sends).ConfigureAwait(false)).SelectMany(each => each).ToLookup(each => each.Record.Identity.Id, each => each.Reply);
        return [.. orders.Select(order => (order.Order.ExchangeOrderId is { } id ? replies[id].FirstOrDefault() : null) ?? CancelReply.NotFound)];
    }

    // A gateway that repeated the request leaves only "seen before", which is no refusal: the connector asks again.
    private static CancelReply ReplyTo(Verdict verdict) => verdict switch
    {
        { IsOk: true } or { IsCancelKnown: true } => CancelReply.Accepted,
        { IsOrderMissing: true } or { Codespace: "clob", IsTooLate: true } or { IsAlreadySeen: true } => CancelReply.NotFound,
        _ => CancelReply.Refused($"The node refused the cancel ({verdict})."),
    };

    private async Task<List<(OrderRecord Record, CancelReply Reply)>> LookUpAndCancelAsync(SentOrder order, CancellationToken cancellationToken)
    {
        await queries.GetOrderAsync(order, cancellationToken).ConfigureAwait(false);
        return await CancelKnownAsync([order], cancellationToken).ConfigureAwait(false);
    }

    private async Task<List<(OrderRecord Record, CancelReply Reply)>> CancelKnownAsync(IEnumerable<SentOrder> orders, CancellationToken cancellationToken)
    {
        var records = orders.Select(ledger.Of).OfType<OrderRecord>().ToList();
        records.ForEach(record => record.NoteCancelRequested());

        // An order without an expiry has not left this process, and now never will.
        var live = records.Where(record => record is { Final: null, Expiry: > 0 }).ToLookup(record => record.Identity.Key.IsShortTerm);
        var sent = await Task.WhenAll(
            CancelShortTermAsync([.. live[true].Where(record => record.Expiry > clock.Height)], cancellationToken),
            CancelStatefulAsync(live[false], cancellationToken)).ConfigureAwait(false);
        return [.. sent.SelectMany(each => each)];
    }

    // A cancel that expires before its order is accepted and does nothing, so a batch takes its latest good-til block.
    private async Task<List<(OrderRecord Record, CancelReply Reply)>> CancelShortTermAsync(List<OrderRecord> records, CancellationToken cancellationToken)
    {
        if (records.Count == 0)
        {
            return [];
        }

        broadcaster.Allowance.ChargeShortTermCancel(isBatch: records.Count > 1);
        var transaction = broadcaster.Sign(ShortTermCancel(records), sequence: 0, timeoutHeight: 0);
        var verdict = (await nodes.BroadcastAsync(NodeCall.Exit, () => transaction, cancellationToken).ConfigureAwait(false))!;
        if (records.Count > 1 && verdict is { IsOk: false, IsCancelKnown: false, IsTooLate: false, IsBusy: false, IsAlreadySeen: false })
        {
            // One order's expiry may be beyond the node's window, or an authenticator may permit single cancels only.
            var singles = await Task.WhenAll(records.Select(record => CancelShortTermAsync([record], cancellationToken))).ConfigureAwait(false);
            return [.. singles.SelectMany(single => single)];
        }

        return records.ConvertAll(record => (record, ReplyTo(verdict)));
    }

    private IMessage ShortTermCancel(List<OrderRecord> records)
    {
        if (records is [var only])
        {
            return new MsgCancelOrder { OrderId = subaccount.ChainIdOf(only.Identity.Key), GoodTilBlock = only.Expiry };
        }

        var batches = records
            .GroupBy(record => record.Identity.Key.ClobPairId, record => record.Identity.Key.ClientId)
            .Select(market => new OrderBatch { ClobPairId = market.Key, ClientIds = { market.Distinct() } });
        return new MsgBatchCancel { SubaccountId = subaccount.OnChain, ShortTermCancels = { batches }, GoodTilBlock = records.Max(record => record.Expiry) };
    }

    private async Task<List<(OrderRecord Record, CancelReply Reply)>> CancelStatefulAsync(IEnumerable<OrderRecord> records, CancellationToken cancellationToken)
    {
        var cancels = new List<Task<Verdict>>();
        foreach (var record in records)
        {
            // They go one at a time, and the failure of one is kept for the end.
            cancels.Add(CancelAsync(record, cancellationToken));
            await ((Task)cancels[^1]).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        // Orders that are gone are looked up last, so that no cancel of a live order waits for them.
        return [.. await Task.WhenAll(records.Zip(cancels, (record, cancel) => FollowUpAsync(record, cancel, cancellationToken))).ConfigureAwait(false)];
    }

    private async Task<(OrderRecord Record, CancelReply Reply)> FollowUpAsync(OrderRecord record, Task<Verdict> cancel, CancellationToken cancellationToken)
    {
        var verdict = await cancel.ConfigureAwait(false);
        try
        {
            if (verdict.IsOrderMissing)
            {
                await queries.CheckIfGoneAsync(record, IsMissingAsync, cancellationToken).ConfigureAwait(false);
            }
        }
        catch (IOException exception)
        {
            logger.WillRetry("confirm that an order is gone", exception.Message);
        }

        if (verdict.IsOk)
        {
            record.NoteHeld();
        }

        return (record, ReplyTo(verdict));

        // No query shows a TWAP, so the question is the cancel again.
        async Task<bool> IsMissingAsync() => (verdict = await CancelAsync(record, cancellationToken).ConfigureAwait(false)).IsOrderMissing;
    }

    // Cancelling twice does no harm, so a cancel is signed afresh each time, and needs no timeout height.
    private async Task<Verdict> CancelAsync(OrderRecord record, CancellationToken cancellationToken)
    {
        var cancel = new MsgCancelOrder
        {
            OrderId = subaccount.ChainIdOf(record.Identity.Key),
            GoodTilBlockTime = Math.Max(record.Expiry, (uint)(clock.Now + ShortestCancelLifetime).ToUnixTimeSeconds()),
        };
        return (await broadcaster.Queue.SendAsync(NodeCall.Exit, sequence => broadcaster.Sign(cancel, sequence, timeoutHeight: 0), cancellationToken).ConfigureAwait(false))!;
    }
}
