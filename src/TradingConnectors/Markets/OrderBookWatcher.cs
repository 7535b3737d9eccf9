using TradingConnectors.Runtime;

namespace TradingConnectors;

/// <summary>Starts watching books, and waits for their changes.</summary>
internal sealed class OrderBookWatcher(ConnectorCore core)
{
    public async Task<OrderBook> WatchAsync(string tradingPair, CancellationToken cancellationToken)
    {
        var pair = core.Markets.Find(tradingPair)?.TradingPair ?? throw new ConnectorException(MarketCatalog.UnknownPair(tradingPair, core.Venue.Name), null);
        try
        {
            return await core.Calls.QueryAsync(async timeout =>
            {
                using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout, cancellationToken);
                await core.Venue.WatchOrderBookAsync(pair, either.Token);
                return await core.Books.NextAsync(pair, null, either.Token) ?? throw new OperationCanceledException(either.Token);
            });
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            throw new ConnectorException($"The book of {pair} did not arrive: {VenueCalls.Describe(error)}", error);
        }
    }

    public async Task<OrderBook> WaitForChangeAsync(OrderBook seen, CancellationToken cancellationToken)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, core.Work.Token);
        var next = await core.Books.NextAsync(seen.TradingPair, seen, either.Token);
        cancellationToken.ThrowIfCancellationRequested();
        return next ?? throw new ConnectorException("The connector has stopped, so the book will not change.", null);
    }
}
