namespace TradingConnectors.Dydx;

/// <summary>
/// Reports the ends that the exchange does not announce: once the indexer is past an order's due block, what it shows of
/// the order is all that there will be. It goes by height and not by the clock, because a halted chain expires nothing.
/// </summary>
internal sealed class OrderCloser(Session session)
{
    // The stream normally shows a stateful order sooner, and saves the question.
    private const uint BlocksBeforeAsking = 2;

    // One read for an old order and a new one would walk through every fill between them, and might never finish in time.
    private const uint BlocksInOneRead = 100;

    // One failure may be chance. After so many, the indexer's word has to do.
    private const int MostUnansweredChecks = 3;

    private static readonly TimeSpan NodePatience = TimeSpan.FromSeconds(2);

    private readonly DueOrders _shortTerm = new(session.Settings, session.Ledger, session.Indexer, session.Clock, isShortTerm: true);
    private readonly DueOrders _stateful = new(session.Settings, session.Ledger, session.Indexer, session.Clock, isShortTerm: false);

    /// <summary>Finds the stateful orders that failed in their block, or whose placement the stream has not shown.</summary>
    public async Task FindTransactionsAsync(CancellationToken cancellationToken)
    {
        var pending = session.Ledger.Awaited.Where(record => record.Pending is { } sent && session.Clock.MayHaveReached(sent.SentAt + BlocksBeforeAsking));
        await Task.WhenAll(pending.Select(async record =>
        {
            await session.Queries.FindTransactionAsync(record, cancellationToken).ConfigureAwait(false);
            session.Report(record.Report);
        })).ConfigureAwait(false);
    }

    /// <summary>Ends the short-term orders that are due, with one read of the fills for those that are close together.</summary>
    public async Task CloseShortTermAsync(CancellationToken cancellationToken)
    {
        var orders = await _shortTerm.FindAsync(cancellationToken).ConfigureAwait(false);
        await Task.WhenAll(orders.GroupBy(due => due.Block / BlocksInOneRead).Select(neighbours => CloseShortTermAsync([.. neighbours], cancellationToken))).ConfigureAwait(false);
    }

    public async Task CloseStatefulAsync(CancellationToken cancellationToken)
    {
        var orders = await _stateful.FindAsync(cancellationToken).ConfigureAwait(false);
        await Task.WhenAll(orders.Select(due => CloseAsync(due, cancellationToken))).ConfigureAwait(false);
    }

    private async Task CloseShortTermAsync(List<Due> orders, CancellationToken cancellationToken)
    {
        var from = orders.Min(due => due.Record.FirstBlock);
        var (fills, isWhole) = await session.Fills.ReadAsync(orders.Max(due => due.Block), fill => fill.CreatedAtHeight >= from, cancellationToken).ConfigureAwait(false);
        var fillsByOrder = fills.ToLookup(fill => fill.OrderId);
        foreach (var (record, block) in orders)
        {
            var own = fillsByOrder[record.Identity.Id.ToString()].Where(fill => fill.CreatedAtHeight >= record.FirstBlock).ToList();
            own.ForEach(fill => session.Feed.Report(session.FillTranslator.Translate(fill)));
            session.Report(record.Conclude(block, isWhole ? own.Sum(fill => fill.Size) : null));
        }
    }

    // The indexer keeps a stateful order for good, so its silence is the proof. The node guards against a broken indexer,
    // and against an earlier answer from a node that was behind.
    private async Task CloseAsync(Due due, CancellationToken cancellationToken)
    {
        var record = due.Record;
        var isIndexed = await session.Queries.FindOnIndexerAsync(record, cancellationToken).ConfigureAwait(false);

        // The transaction could only add why the order failed, and many nodes do not keep it.
        await TryAskNodeAsync("look up an order's transaction", token => session.Queries.FindTransactionAsync(record, token), cancellationToken).ConfigureAwait(false);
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
        session.Report(record.Conclude(due.Block, executed: isIndexed || record.ShownAt is null ? 0 : null) ?? record.Report);

        async Task NoteIfHeldAsync(CancellationToken token)
        {
            if (await session.Queries.NodeHoldsAsync(record, token).ConfigureAwait(false))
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
            await TimeLimit.RunAsync(NodePatience, session.Settings.TimeProvider, ask, cancellationToken).ConfigureAwait(false);
            return true;
        }
        catch (IOException exception)
        {
            session.Logger.GoesOnWithout(action, exception.Message);
            return false;
        }
    }
}
