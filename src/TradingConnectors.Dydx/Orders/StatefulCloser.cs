using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Reports the ends of long-term, conditional and TWAP orders that the stream does not announce.</summary>
internal sealed class StatefulCloser(DueOrders dueOrders, OrderLedger ledger, OrderQueries queries, ChainClock clock, VenueFeed feed, TimeProvider time, ILogger logger)
{
    // The stream normally shows a stateful order sooner, and saves the question.
    private const uint BlocksBeforeAsking = 2;

    // One failure may be chance. After so many, the indexer's word has to do.
    private const int MostUnansweredChecks = 3;

    private static readonly TimeSpan NodePatience = TimeSpan.FromSeconds(2);

    /// <summary>Finds the stateful orders that failed in their block, or whose placement the stream has not shown.</summary>
    public async Task FindTransactionsAsync(CancellationToken cancellationToken)
    {
        var pending = ledger.Awaited.Where(record => record.Pending is { } sent && clock.MayHaveReached(sent.SentAt + BlocksBeforeAsking));
        await Task.WhenAll(pending.Select(async record =>
        {
            await queries.FindTransactionAsync(record, cancellationToken).ConfigureAwait(false);
            feed.ReportIfKnown(record.Report);
        })).ConfigureAwait(false);
    }

    public async Task CloseAsync(CancellationToken cancellationToken)
    {
        var orders = await dueOrders.FindAsync(cancellationToken).ConfigureAwait(false);
        await Task.WhenAll(orders.Select(due => CloseAsync(due, cancellationToken))).ConfigureAwait(false);
    }

    // The indexer keeps a stateful order for good, so its silence is the proof. The node guards against a broken indexer,
    // and against an earlier answer from a node that was behind.
    private async Task CloseAsync(Due due, CancellationToken cancellationToken)
    {
        var record = due.Record;
        var isIndexed = await queries.FindOnIndexerAsync(record, cancellationToken).ConfigureAwait(false);

        // The transaction could only add why the order failed, and many nodes do not keep it.
        await TryAskNodeAsync("look up an order's transaction", token => queries.FindTransactionAsync(record, token), cancellationToken).ConfigureAwait(false);
        if (record is { DueBlock: > 0, Identity.Key.Kind: not OrderKind.Twap })
        {
            var isAnswered = await TryAskNodeAsync("ask the node for an order", NoteIfHeldAsync, cancellationToken).ConfigureAwait(false);
            record.UnansweredChecks = isAnswered ? 0 : record.UnansweredChecks + 1;
            if (record.UnansweredChecks is > 0 and < MostUnansweredChecks)
            {
                return;
            }
        }

        // The record has the total of the row that was just read. Without a row, only the fills can tell that of an order which has shown.
        feed.ReportIfKnown(record.Conclude(due.Block, executed: isIndexed || record.ShownAt is null ? 0 : null) ?? record.Report);

        async Task NoteIfHeldAsync(CancellationToken token)
        {
            if (await queries.NodeHoldsAsync(record, token).ConfigureAwait(false))
            {
                record.NoteHeld();
                record.NoteShown(due.Block);
            }
        }
    }

    private async Task<bool> TryAskNodeAsync(string action, Func<CancellationToken, Task> ask, CancellationToken cancellationToken)
    {
        try
        {
            await TimeLimit.RunAsync(NodePatience, time, ask, cancellationToken).ConfigureAwait(false);
            return true;
        }
        catch (IOException exception)
        {
            logger.GoesOnWithout(action, exception.Message);
            return false;
        }
    }
}
