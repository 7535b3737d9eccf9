namespace TradingConnectors.Hyperliquid;

/// <summary>Asks for a pair's book, prices and trades under the exchange's name for it.</summary>
internal sealed class MarketFeeds(RestClient rest, MarketNames names, TopicWatch topics, MarketFrames frames, ExchangeClock clock, TimeSpan maxRateLimitWait)
{
    // The exchange's time is an estimate, and a trade too many does less harm than one missed.
    private const long ClockMarginMilliseconds = 1000;

    /// <summary>How old a book or price may be. The slowest feed sends every 5 seconds.</summary>
    public static TimeSpan MaxAge { get; } = TimeSpan.FromSeconds(8);

    /// <summary>Reads the book that a market order is priced from, so it waits for room no longer than the order would.</summary>
    public Task<OrderBook> GetBookAsync(string tradingPair, CancellationToken cancellationToken) => rest.QueryAsync(
        new InfoRequest("l2Book") { Coin = names.CoinOf(tradingPair), MaxWait = maxRateLimitWait },
        book => MarketTranslator.Book(book, names),
        cancellationToken);

    /// <summary>Completes once the deep feed is acknowledged. The two faster ones only improve on it, so nobody waits for them.</summary>
    public Task WatchBookAsync(string tradingPair, CancellationToken cancellationToken)
    {
        var coin = names.CoinOf(tradingPair);
        var deep = topics.WatchAsync(Subscriptions.Book(coin), cancellationToken);
        topics.Keep(Subscriptions.FastBook(coin));
        topics.Keep(Subscriptions.BestPrices(coin));
        return deep;
    }

    public Task WatchPricesAsync(string tradingPair, CancellationToken cancellationToken) =>
        topics.WatchAsync(Subscriptions.Prices(names.CoinOf(tradingPair)), cancellationToken);

    public Task WatchTradesAsync(string tradingPair, CancellationToken cancellationToken)
    {
        var coin = names.CoinOf(tradingPair);
        frames.BeginTrades(coin, clock.Now - ClockMarginMilliseconds);
        return topics.WatchAsync(Subscriptions.Trades(coin), cancellationToken);
    }
}
