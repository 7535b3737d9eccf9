using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Reports the ends of short-term orders, which the exchange does not announce, with the totals of their fills.</summary>
internal sealed class ShortTermCloser(DueOrders dueOrders, FillHistory history, FillTranslator translator, VenueFeed feed)
{
    // One read for an old order and a new one would walk through every fill between them, and might never finish in time.
    private const uint BlocksInOneRead = 100;

    /// <summary>Ends the orders that are due, with one read of the fills for those that are close together.</summary>
    public async Task CloseAsync(CancellationToken cancellationToken)
    {
        var orders = await dueOrders.FindAsync(cancellationToken).ConfigureAwait(false);
        await Task.WhenAll(orders.GroupBy(due => due.Block / BlocksInOneRead).Select(neighbours => CloseAsync([.. neighbours], cancellationToken))).ConfigureAwait(false);
    }

    private async Task CloseAsync(List<Due> orders, CancellationToken cancellationToken)
    {
        var from = orders.Min(due => due.Record.FirstBlock);
        var (fills, isWhole) = await history.ReadAsync(orders.Max(due => due.Block), fill => fill.CreatedAtHeight >= from, cancellationToken).ConfigureAwait(false);
        var fillsByOrder = fills.ToLookup(fill => fill.OrderId);
        foreach (var (record, block) in orders)
        {
            var own = fillsByOrder[record.Identity.Id.ToString()].Where(fill => fill.CreatedAtHeight >= record.FirstBlock).ToList();
            own.ForEach(fill => feed.Report(translator.Translate(fill)));
            feed.ReportIfKnown(record.Conclude(block, isWhole ? own.Sum(fill => fill.Size) : null));
        }
    }
}
