using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>Lists the orders that may be live. The indexer has no pages for them, so a full answer is continued by expiry.</summary>
internal sealed class OrderListing(IndexerClient indexer, ILogger logger)
{
    private const int TwapReads = 2;

    // Orders stay BEST_EFFORT_CANCELED for good, so that status would bring the account's whole past.
    private static readonly OrderFilter Live = new("OPEN,UNTRIGGERED,BEST_EFFORT_OPENED");

    // A running TWAP reads FILLED after each full leg.
    private static readonly OrderFilter Twaps = new("FILLED", Type: "TWAP");

    public async Task<IEnumerable<WireOrder>> ReadAsync(CancellationToken cancellationToken)
    {
        var (orders, isFull) = await ReadPageAsync(Live, cancellationToken).ConfigureAwait(false);
        if (isFull)
        {
            // Stateful orders come first, and each kind from its latest expiry down.
            var firstPage = orders.ToArray();
            await ContinueAsync(orders, Live with { UpToBlock = firstPage.Min(order => order.GoodTilBlock) ?? int.MaxValue }, cancellationToken).ConfigureAwait(false);
            if (firstPage.Min(order => order.GoodTilBlockTime) is { } earliest)
            {
                await ContinueAsync(orders, Live with { UpToTime = earliest }, cancellationToken).ConfigureAwait(false);
            }
        }

        orders.AddRange(await ReadTwapsAsync(cancellationToken).ConfigureAwait(false));
        return orders.DistinctBy(order => order.Id);
    }

    // Few accounts have a TWAP, an older indexer refuses this filter, and a tracked order that is not listed is looked up.
    private async Task<List<WireOrder>> ReadTwapsAsync(CancellationToken cancellationToken)
    {
        for (var reads = 1; reads <= TwapReads; reads++)
        {
            try
            {
                return (await ReadPageAsync(Twaps, cancellationToken).ConfigureAwait(false)).Orders;
            }
            catch (HttpRequestException exception)
            {
                logger.WillRetry("list the running TWAPs", exception.Message);
            }
        }

        return [];
    }

    private async Task ContinueAsync(List<WireOrder> orders, OrderFilter filter, CancellationToken cancellationToken)
    {
        while (true)
        {
            var (page, isFull) = await ReadPageAsync(filter, cancellationToken).ConfigureAwait(false);
            orders.AddRange(page);
            if (!isFull)
            {
                return;
            }

            var next = filter with { UpToBlock = page.Min(order => order.GoodTilBlock), UpToTime = page.Min(order => order.GoodTilBlockTime) };
            if (!(next.UpToBlock < filter.UpToBlock || next.UpToTime < filter.UpToTime))
            {
                logger.OrdersMissing();
                return;
            }

            filter = next;
        }
    }

    private async Task<(List<WireOrder> Orders, bool IsFull)> ReadPageAsync(OrderFilter filter, CancellationToken cancellationToken)
    {
        var rows = await indexer.GetOrdersAsync(filter, cancellationToken).ConfigureAwait(false);
        var orders = new List<WireOrder>(rows.Length);
        Items.TryEach(rows, logger, row => orders.Add(row.Read(WireJson.Default.WireOrder)));
        return (orders, rows.Length >= IndexerClient.PageSize);
    }
}
