using System.Runtime.CompilerServices;

namespace TradingConnectors.Workers;

/// <summary>Starts watching books, prices and trades, and waits for their changes.</summary>
internal sealed class MarketWatcher(StateGate gate, Venue venue, VenueCalls calls, MarketDirectory markets, RuleRefresher rules, TradeReaders trades, Waits waits, BackgroundWork work)
{
    private readonly Source<OrderBook> _books = new("book", venue.WatchOrderBookAsync, state => state.Books);
    private readonly Source<MarketPrices> _prices = new("prices", venue.WatchPricesAsync, state => state.Prices);

    /// <summary>Waits for the first fresh book. A start takes a stale one too, and then gets null: the trader may need to close a position.</summary>
    public Task<OrderBook?> WatchBookAsync(string tradingPair, bool mayBeStale, CancellationToken cancellationToken) => WatchLatestAsync(_books, tradingPair, mayBeStale, cancellationToken);

    /// <inheritdoc cref="WatchBookAsync"/>
    public Task<MarketPrices?> WatchPricesAsync(string tradingPair, bool mayBeStale, CancellationToken cancellationToken) => WatchLatestAsync(_prices, tradingPair, mayBeStale, cancellationToken);

    public async IAsyncEnumerable<MarketTrade> WatchTradesAsync(string tradingPair, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        if (markets.Catalog.Find(tradingPair) is null)
        {
            await work.Call(() => rules.LookForAsync(tradingPair, cancellationToken));
        }

        var buffer = trades.Join(markets.Get(tradingPair).TradingPair);
        try
        {
            await work.Call(() => WatchAsync("trades", tradingPair, SubscribeAsync, _ => false, cancellationToken));

            // ReadAllAsync would resume on the thread pool, and so leave a reader's own scheduler.
            while (await buffer.Reader.WaitToReadAsync(cancellationToken))
            {
                while (buffer.Reader.TryRead(out var trade))
                {
                    yield return trade;
                }
            }
        }
        finally
        {
            trades.Leave(buffer);
        }

        async Task<bool> SubscribeAsync(string pair, CancellationToken token)
        {
            await venue.WatchTradesAsync(pair, token);
            return true;
        }
    }

    public async Task<OrderBook> WaitForChangeAsync(OrderBook seen, CancellationToken cancellationToken)
    {
        OrderBook? next = null;
        var hasChanged = await waits.UntilAsync(state => state.Books, HasChanged, cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
        return hasChanged ? next! : throw new ConnectorException("The connector has stopped, so the book will not change.", null);

        // A venue confirms a book by reporting the same two arrays again with a later time.
        bool HasChanged(LatestByPair<OrderBook> books)
        {
            next = books.Find(seen.TradingPair);
            return next is not null && next != seen && !(next.Bids == seen.Bids && next.Asks == seen.Asks && books.IsUnbrokenSince(seen.TradingPair, seen.Timestamp));
        }
    }

    private Task<T?> WatchLatestAsync<T>(Source<T> source, string tradingPair, bool mayBeStale, CancellationToken cancellationToken)
        where T : class
    {
        return WatchAsync(source.Name, tradingPair, FirstAsync, pair => gate.Read(state => source.Latest(state).IsStale(pair)), cancellationToken);

        async Task<T?> FirstAsync(string pair, CancellationToken token)
        {
            await source.Subscribe(pair, token);
            T? first = null;
            return await gate.WaitUntilAsync(source.Latest, HasCome, token) ? first : throw new OperationCanceledException(token);

            bool HasCome(LatestByPair<T> latest)
            {
                first = latest.Find(pair);
                return first is not null || (mayBeStale && latest.IsStale(pair));
            }
        }
    }

    private async Task<T> WatchAsync<T>(string what, string tradingPair, Func<string, CancellationToken, Task<T>> watch, Func<string, bool> isStale, CancellationToken cancellationToken)
    {
        await rules.LookForAsync(tradingPair, cancellationToken);
        var pair = markets.Get(tradingPair).TradingPair;
        try
        {
            return await calls.QueryAsync(token => watch(pair, token), cancellationToken);
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            throw new ConnectorException($"The {what} of {pair} did not arrive: {(isStale(pair) ? "the exchange has reported nothing fresh." : VenueCalls.Describe(error))}", error);
        }
    }

    private sealed record Source<T>(string Name, Func<string, CancellationToken, Task> Subscribe, Func<ConnectorState, LatestByPair<T>> Latest)
        where T : class;
}
