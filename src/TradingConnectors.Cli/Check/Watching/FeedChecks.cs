namespace TradingConnectors.Cli;

/// <summary>Watches a market's feeds until a task completes, and judges them by what a strategy would have been served.</summary>
internal sealed class FeedChecks(Connector connector, CheckedExchange exchange, TrafficWatch traffic, Task observed)
{
    private const string AdviceOnStaleData = "The connector prices no order from stale data. Try a busier --pair; if that is no better, check this machine's network and the exchange's status page.";

    private static readonly TimeSpan SamplingInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan OldData = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan StaleData = TimeSpan.FromSeconds(10);

    private readonly int _earlierSocketEnds = traffic.SocketEnds.Count;

    public Check Stream => new("stream", WatchStreamAsync);

    public IEnumerable<Check> Of(TradingRule market) =>
    [
        new("book", token => WatchBookAsync(market.TradingPair, token), AdviceOnStaleData),
        new("prices", token => WatchPricesAsync(market.TradingPair, market.IsSpot ? exchange.Feeds.SpotPrices : exchange.Feeds.Prices, token), AdviceOnStaleData),
        new("trades", token => WatchTradesAsync(market.TradingPair, token)),
        Stream,
    ];

    private async Task<Finding> WatchBookAsync(string pair, CancellationToken token)
    {
        var book = await connector.WatchOrderBookAsync(pair, token);
        var ages = await SampleAgesAsync(() => connector.GetOrderBook(pair)?.Timestamp, token);
        book = connector.GetOrderBook(pair) ?? book;
        var finding = Judge("book", ages, book is { BestBid: { } bid, BestAsk: { } ask } ? $"Bid {Figures.Number(bid)}, ask {Figures.Number(ask)}. " : "", exchange.Feeds.Book);
        return book.MidPrice is null && !finding.IsFailure
            ? Finding.Warn($"{finding.Detail} A side of the book is empty.", "Market orders need one to trade against: choose a busier --pair.")
            : finding;
    }

    private async Task<Finding> WatchPricesAsync(string pair, IReadOnlyList<string> feeds, CancellationToken token)
    {
        var prices = await connector.WatchPricesAsync(pair, token);
        var ages = await SampleAgesAsync(() => connector.GetPrices(pair)?.Timestamp, token);
        return Judge("mark price", ages, $"Mark {Figures.Number((connector.GetPrices(pair) ?? prices).MarkPrice)}. ", feeds);
    }

    // A market can be without trades for any length of time, so only the subscription can fail.
    private async Task<Finding> WatchTradesAsync(string pair, CancellationToken token)
    {
        await exchange.Venue.WatchTradesAsync(pair, token);
        await observed.WaitAsync(token);
        return Finding.Pass($"The subscription to public trades was accepted.{Pace(exchange.Feeds.Trades)}");
    }

    private async Task<Finding> WatchStreamAsync(CancellationToken token)
    {
        const string WhatToDo = "No new order goes out while that lasts. Check for a proxy or a firewall that cuts WebSockets, and for other programs that hold many from this IP address.";
        await observed.WaitAsync(token);
        var ends = traffic.SocketEnds.Skip(_earlierSocketEnds).ToList();
        if (ends.Count > 0)
        {
            var fact = $"The stream's connection ended {(ends.Count == 1 ? "once" : $"{ends.Count} times, most recently")} with this cause: {ends[^1]}.";
            return ends.Count == 1 ? Finding.Warn(fact, WhatToDo) : Finding.Fail(fact, WhatToDo);
        }

        return connector.IsReady
            ? Finding.Pass($"The stream stayed up, and the connector is ready.{Pace(exchange.Feeds.Heartbeat)}")
            : Finding.Fail("The stream's connection stayed up, but the connector is not ready to trade.", "The other failures here say why; if there are none, run this again.");
    }

    /// <summary>The age of a value on the exchange's clock, again and again; null where it was withdrawn.</summary>
    private async Task<List<TimeSpan?>> SampleAgesAsync(Func<DateTimeOffset?> timestamp, CancellationToken token)
    {
        List<TimeSpan?> ages = [exchange.Venue.ExchangeTime - timestamp()];
        while (!observed.IsCompleted)
        {
            await Task.Delay(SamplingInterval, token);
            ages.Add(exchange.Venue.ExchangeTime - timestamp());
        }

        return ages;
    }

    private Finding Judge(string subject, List<TimeSpan?> samples, string value, IReadOnlyList<string> feeds)
    {
        var ages = samples.OfType<TimeSpan>().ToList();
        if (ages.Count < samples.Count)
        {
            var fact = $"The {subject} was withdrawn as stale or lost for {Math.Max(1, 100 - (100 * ages.Count / samples.Count))}% of the time.{Pace(feeds)}";
            return samples[^1] is null ? Finding.Fail(fact, AdviceOnStaleData) : Finding.Warn(fact, AdviceOnStaleData);
        }

        var typical = Figures.Median(ages);
        return Finding.Grade(typical, OldData, StaleData, $"{value}The {subject} was typically {Figures.Duration(typical)} old, and at most {Figures.Duration(ages.Max())}.{Pace(feeds)}", AdviceOnStaleData);
    }

    private string Pace(IReadOnlyList<string> feeds) => feeds.Count == 0 ? "" : $" Pace: {traffic.DescribePace(feeds)}";
}
