using System.Runtime.CompilerServices;
using TradingConnectors.Runtime;

namespace TradingConnectors;

/// <summary>Starts watching books, prices and trades, and waits for their changes.</summary>
internal sealed class MarketWatcher(ConnectorCore core)
{
    public Task<OrderBook> WatchBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        WatchLatestAsync("book", tradingPair, core.Venue.WatchOrderBookAsync, core.Books, cancellationToken);

    public Task<MarketPrices> WatchPricesAsync(string tradingPair, CancellationToken cancellationToken) =>
        WatchLatestAsync("prices", tradingPair, core.Venue.WatchPricesAsync, core.Prices, cancellationToken);

    /// <summary>For a start, which a feed that is only stale must not fail: the trader may need to close a position.</summary>
    public Task<bool> SubscribeToBookAsync(string tradingPair) => SubscribeAsync("book", tradingPair, core.Venue.WatchOrderBookAsync, core.Books);

    /// <inheritdoc cref="SubscribeToBookAsync"/>
    public Task<bool> SubscribeToPricesAsync(string tradingPair) => SubscribeAsync("prices", tradingPair, core.Venue.WatchPricesAsync, core.Prices);

    public async IAsyncEnumerable<MarketTrade> WatchTradesAsync(string tradingPair, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        if (core.Markets.Find(tradingPair) is null)
        {
            await core.Work.Call(() => core.RuleRefresher.TryRefreshNowAsync(cancellationToken));
        }

        var buffer = core.Locked(() => core.Trades.Join(core.Markets.Spelling(tradingPair)));
        try
        {
            await core.Work.Call(() => WatchAsync("trades", tradingPair, JoinAsync, _ => false, cancellationToken));
            await foreach (var trade in buffer.Reader.ReadAllAsync(cancellationToken))
            {
                yield return trade;
            }
        }
        finally
        {
            lock (core.Gate)
            {
                core.Trades.Leave(buffer);
            }
        }

        async Task<bool> JoinAsync(string pair, CancellationToken token)
        {
            await core.Venue.WatchTradesAsync(pair, token);
            return true;
        }
    }

    public async Task<OrderBook> WaitForChangeAsync(OrderBook seen, CancellationToken cancellationToken)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, core.Work.Token);
        var next = await core.Books.NextAsync(seen.TradingPair, book => book != seen && !Confirms(book, seen), either.Token);
        cancellationToken.ThrowIfCancellationRequested();
        return next ?? throw new ConnectorException("The connector has stopped, so the book will not change.", null);
    }

    // A venue confirms a book by reporting the same two arrays again with a later time.
    private bool Confirms(OrderBook book, OrderBook seen) =>
        book.Bids == seen.Bids && book.Asks == seen.Asks && core.Books.IsUnbrokenSince(seen.TradingPair, seen.Timestamp);

    private Task<bool> SubscribeAsync<T>(string what, string tradingPair, Func<string, CancellationToken, Task> subscribe, LatestByPair<T> latest)
        where T : class
    {
        return WatchAsync(what, tradingPair, ReportedAsync, latest.IsStale, CancellationToken.None);

        async Task<bool> ReportedAsync(string pair, CancellationToken token)
        {
            await subscribe(pair, token);
            return await latest.UntilReportedAsync(pair, token) ? true : throw new OperationCanceledException(token);
        }
    }

    private Task<T> WatchLatestAsync<T>(string what, string tradingPair, Func<string, CancellationToken, Task> subscribe, LatestByPair<T> latest, CancellationToken cancellationToken)
        where T : class
    {
        return WatchAsync(what, tradingPair, FirstAsync, latest.IsStale, cancellationToken);

        async Task<T> FirstAsync(string pair, CancellationToken token)
        {
            await subscribe(pair, token);
            return await latest.NextAsync(pair, _ => true, token) ?? throw new OperationCanceledException(token);
        }
    }

    private async Task<T> WatchAsync<T>(string what, string tradingPair, Func<string, CancellationToken, Task<T>> watch, Func<string, bool> isStale, CancellationToken cancellationToken)
    {
        if (core.Markets.Find(tradingPair) is null)
        {
            await core.RuleRefresher.TryRefreshNowAsync(cancellationToken);
        }

        var pair = core.Markets.Get(tradingPair).TradingPair;
        try
        {
            return await core.Calls.QueryAsync(token => watch(pair, token), cancellationToken);
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            var cause = core.Locked(() => isStale(pair)) ? "the exchange has reported nothing fresh." : VenueCalls.Describe(error);
            throw new ConnectorException($"The {what} of {pair} did not arrive: {cause}", error);
        }
    }
}
