using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>Reads a book or oracle prices once, and dates it by the block of whoever gave it. It is thread-safe.</summary>
internal sealed class MarketQueries(VenueSettings settings, MarketDirectory markets, IndexerClient indexer, NodePool nodes, ChainClock clock, StreamStatus status, ILogger logger)
{
    // A price of this age is not worth waiting for a newer one.
    private static readonly TimeSpan Recent = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan WaitForNewer = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestRead = TimeSpan.FromSeconds(5);

    // The chain never changes which oracle price a market has.
    private readonly ConcurrentDictionary<string, uint> _priceIds = new();

    /// <exception cref="HttpRequestException">The indexer did not answer, or is known to be too far behind.</exception>
    public async Task<OrderBook> GetBookAsync(string tradingPair, CancellationToken cancellationToken)
    {
        RequireNoLag();
        var (levels, time) = await ReadDatedAsync(indexer.GetBookAsync(tradingPair, cancellationToken), RequestPriority.Trading, cancellationToken).ConfigureAwait(false);
        var book = new UncrossedBook(tradingPair, logger);
        book.Apply(levels);
        return book.Snapshot(time);
    }

    /// <summary>The oracle price for an exit. The node and the indexer are asked side by side, since either may be behind or not answer.</summary>
    public async Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken)
    {
        var onNode = TryReadAsync("node", token => ReadNodeAsync(tradingPair, token), cancellationToken);
        var onIndexer = TryReadAsync("indexer", token => ReadIndexerAsync(tradingPair, token), cancellationToken);
        var first = await Task.WhenAny(onNode, onIndexer).ConfigureAwait(false);
        var other = first == onNode ? onIndexer : onNode;
        if (await first.ConfigureAwait(false) is not { } prices)
        {
            return await other.ConfigureAwait(false);
        }

        var age = clock.Now - prices.Timestamp;
        if (age <= Recent)
        {
            return prices;
        }

        // A price beyond the bound is of no use, so the other is then all that there is to wait for.
        var wait = age < settings.MaxIndexerDelay - WaitForNewer ? WaitForNewer : LongestRead;
        await ((Task)other.WaitAsync(wait, settings.TimeProvider, cancellationToken)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return other.IsCompletedSuccessfully && await other.ConfigureAwait(false) is { } second && second.Timestamp > prices.Timestamp ? second : prices;
    }

    /// <summary>Leaves out the markets that are wound up, and those that have no oracle price yet.</summary>
    /// <exception cref="HttpRequestException">The indexer did not answer, or is known to be too far behind.</exception>
    public async Task<IReadOnlyList<MarketPrices>> GetAllPricesAsync(CancellationToken cancellationToken)
    {
        RequireNoLag();
        var (list, time) = await ReadDatedAsync(indexer.GetMarketsAsync(RequestPriority.Background, cancellationToken), RequestPriority.Background, cancellationToken).ConfigureAwait(false);
        var all = new List<MarketPrices>();
        Items.TryEach(list.Markets.Values, logger, row =>
        {
            if (row.Read(WireJson.Default.WireMarket) is { Status: not Market.FinalSettlement } market && row.Read(WireJson.Default.WirePrices) is { OraclePrice: > 0 and var oracle } prices)
            {
                all.Add(PriceTranslator.Prices(market.Ticker, oracle, prices.NextFundingRate, time));
            }
        });
        return all;
    }

    /// <summary>Null if the list has no readable price for the pair.</summary>
    public decimal? OraclePriceIn(WireMarkets list, string tradingPair)
    {
        decimal? price = null;
        Items.TryEach(list.Markets.TryGetValue(tradingPair, out var row) ? [row] : [], logger, row => price = row.Read(WireJson.Default.WirePrices).OraclePrice);
        return price > 0 ? price : null;
    }

    private void RequireNoLag()
    {
        if (status.Lag is { } lag)
        {
            throw new HttpRequestException(lag);
        }
    }

    // The indexer's books and markets state no height, so that is read beside them.
    private async Task<(T Answer, DateTimeOffset Time)> ReadDatedAsync<T>(Task<T> read, RequestPriority priority, CancellationToken cancellationToken)
    {
        var height = indexer.GetHeightAsync(priority, cancellationToken);
        await Task.WhenAll(read, height).ConfigureAwait(false);
        return (await read.ConfigureAwait(false), (await height.ConfigureAwait(false)).Time);
    }

    // It may outlast the call that began it, so it ends by itself and never throws.
    private async Task<MarketPrices?> TryReadAsync(string source, Func<CancellationToken, Task<MarketPrices?>> read, CancellationToken cancellationToken)
    {
        MarketPrices? prices = null;
        try
        {
            await TimeLimit.RunAsync(LongestRead, settings.TimeProvider, async token => prices = await read(token).ConfigureAwait(false), cancellationToken).ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            logger.GoesOnWithout($"read the oracle price from the {source}", exception.Message);
        }

        return prices;
    }

    private async Task<MarketPrices?> ReadIndexerAsync(string tradingPair, CancellationToken cancellationToken)
    {
        var (list, time) = await ReadDatedAsync(indexer.GetMarketsAsync(cancellationToken), RequestPriority.Cancel, cancellationToken).ConfigureAwait(false);
        return OraclePriceIn(list, tradingPair) is { } price ? PriceTranslator.Prices(tradingPair, price, fundingRate: null, time) : null;
    }

    private async Task<MarketPrices?> ReadNodeAsync(string tradingPair, CancellationToken cancellationToken)
    {
        await clock.ReadNodeAsync(NodeCall.Exit, cancellationToken).ConfigureAwait(false);
        var block = clock.OnNode!;
        var call = NodeCall.Exit with { IsOptional = true };
        if (!_priceIds.TryGetValue(tradingPair, out var id))
        {
            id = await nodes.ReadAsync(call, node => node.GetPriceIdAsync(markets[tradingPair], cancellationToken), cancellationToken).ConfigureAwait(false);
            _priceIds[tradingPair] = id;
        }

        var price = await nodes.ReadAsync(call, node => node.GetOraclePriceAsync(id, cancellationToken), cancellationToken).ConfigureAwait(false);
        return PriceTranslator.Prices(tradingPair, price, fundingRate: null, block.Time);
    }
}
