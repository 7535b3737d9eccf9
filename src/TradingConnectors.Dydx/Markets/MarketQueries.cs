using System.Collections.Concurrent;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>Reads a book or an oracle price once, and dates it by the block of whoever gave it. It is thread-safe.</summary>
internal sealed class MarketQueries(Session session)
{
    // The indexer has to get its turn within the same attempt.
    private static readonly TimeSpan NodePatience = TimeSpan.FromSeconds(3);

    // The chain never changes which oracle price a market has.
    private readonly ConcurrentDictionary<string, uint> _priceIds = new();

    /// <exception cref="HttpRequestException">The indexer did not answer, or is known to be too far behind.</exception>
    public async Task<OrderBook> GetBookAsync(string tradingPair, CancellationToken cancellationToken)
    {
        if (session.Status.Lag is { } lag)
        {
            throw new HttpRequestException(lag);
        }

        var (levels, time) = await ReadDatedAsync(session.Indexer.GetBookAsync(tradingPair, cancellationToken), RequestPriority.Trading, cancellationToken).ConfigureAwait(false);
        var book = new UncrossedBook(tradingPair, session.Logger);
        book.Apply(levels);
        return book.Snapshot(time);
    }

    /// <summary>The oracle price for an exit: the node's, or the indexer's if the node does not give it or is the one that is behind.</summary>
    public async Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken)
    {
        MarketPrices? onNode = null;
        try
        {
            await TimeLimit.RunAsync(NodePatience, session.Settings.TimeProvider, async token => onNode = await ReadNodeAsync(tradingPair, token).ConfigureAwait(false), cancellationToken).ConfigureAwait(false);
        }
        catch (IOException exception)
        {
            session.Logger.GoesOnWithout("read the oracle price from the node", exception.Message);
        }

        if (onNode is not null && session.Clock.NodeLag <= ChainClock.LongestStep)
        {
            return onNode;
        }

        var (list, time) = await ReadDatedAsync(session.Indexer.GetMarketsAsync(cancellationToken), RequestPriority.Cancel, cancellationToken).ConfigureAwait(false);
        return OraclePriceIn(list, tradingPair) is { } price ? Prices(tradingPair, price, time) : onNode;
    }

    /// <summary>Null if the list has no readable price for the pair.</summary>
    public decimal? OraclePriceIn(WireMarkets list, string tradingPair)
    {
        decimal? price = null;
        Items.TryEach(list.Markets.TryGetValue(tradingPair, out var row) ? [row] : [], session.Logger, row => price = row.Read(WireJson.Default.WirePrices).OraclePrice);
        return price > 0 ? price : null;
    }

    private static MarketPrices Prices(string tradingPair, decimal oracle, DateTimeOffset time) =>
        new() { TradingPair = tradingPair, MarkPrice = oracle, OraclePrice = oracle, Timestamp = time };

    // The indexer's books and markets state no height, so that is read beside them.
    private async Task<(T Answer, DateTimeOffset Time)> ReadDatedAsync<T>(Task<T> read, RequestPriority priority, CancellationToken cancellationToken)
    {
        var height = session.Indexer.GetHeightAsync(priority, cancellationToken);
        await Task.WhenAll(read, height).ConfigureAwait(false);
        return (await read.ConfigureAwait(false), (await height.ConfigureAwait(false)).Time);
    }

    private async Task<MarketPrices> ReadNodeAsync(string tradingPair, CancellationToken cancellationToken)
    {
        await session.Clock.ReadNodeAsync(NodeCall.Exit, cancellationToken).ConfigureAwait(false);
        var block = session.Clock.OnNode!;
        var call = NodeCall.Exit with { IsOptional = true };
        if (!_priceIds.TryGetValue(tradingPair, out var id))
        {
            id = await session.Nodes.ReadAsync(call, node => node.GetPriceIdAsync(session.Markets[tradingPair], cancellationToken), cancellationToken).ConfigureAwait(false);
            _priceIds[tradingPair] = id;
        }

        var price = await session.Nodes.ReadAsync(call, node => node.GetOraclePriceAsync(id, cancellationToken), cancellationToken).ConfigureAwait(false);
        return Prices(tradingPair, price, block.Time);
    }
}
