namespace TradingConnectors.Dydx;

/// <summary>An order, and its due block when it was selected.</summary>
internal readonly record struct Due(OrderRecord Record, uint Block);

/// <summary>
/// Selects the short-term or the stateful orders whose due block the indexer has safely passed, so that what it shows of them is
/// all that there will be. It goes by height and not by the clock, because a halted chain expires nothing. Not thread-safe.
/// </summary>
internal sealed class DueOrders(VenueSettings settings, OrderLedger ledger, IndexerClient indexer, ChainClock clock, bool isShortTerm)
{
    private Dictionary<Due, long> _passedAt = [];

    public async Task<List<Due>> FindAsync(CancellationToken cancellationToken)
    {
        var candidates = ledger.Awaited
            .Select(record => new Due(record, record.DueBlock))
            .Where(due => due.Record.Identity.Key.IsShortTerm == isShortTerm && due.Block > 0 && clock.MayHaveReached(due.Block))
            .ToList();
        if (candidates.Count == 0)
        {
            _passedAt.Clear();
            return [];
        }

        var indexed = await indexer.GetHeightAsync(cancellationToken).ConfigureAwait(false);
        clock.NoteIndexed(indexed);

        // Another replica, or a cache, may answer the next request, so the height has to have stood for a while.
        var time = settings.TimeProvider;
        var now = time.GetTimestamp();
        _passedAt = candidates.Where(due => due.Block <= indexed.Number).ToDictionary(due => due, due => _passedAt.GetValueOrDefault(due, now));
        return [.. _passedAt.Where(entry => time.GetElapsedTime(entry.Value, now) >= settings.IndexerLag).Select(entry => entry.Key)];
    }
}
