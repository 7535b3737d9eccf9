using System.Collections.Concurrent;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>
/// The simulated venue on a live one's markets. Market data passes through as it is. Orders, cancels and the account are left to the
/// base class, which has no reference to the live venue.
/// </summary>
internal sealed class PaperVenue(Venue live, SimulatedExchange exchange) : SimulatedVenue(exchange)
{
    private readonly ConcurrentDictionary<string, bool> _followed = [];
    private readonly PaperMarkets _markets = new(exchange, () => live.ExchangeTime - live.MaxMarketDataAge);

    protected internal override DateTimeOffset ExchangeTime => live.ExchangeTime;

    protected internal override TimeSpan? MaxMarketDataAge => live.MaxMarketDataAge;

    protected internal override string? LastStreamError => live.LastStreamError;

    protected internal override IReadOnlyList<TimeSpan> CandleIntervals => live.CandleIntervals;

    protected internal override bool IsSteppedByCaller => live.IsSteppedByCaller;

    protected internal override async Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken)
    {
        await live.ConnectAsync(new PaperFeed(feed, _markets), cancellationToken);
        await base.ConnectAsync(feed, cancellationToken);
    }

    protected override async ValueTask CloseAsync()
    {
        await base.CloseAsync();
        Exchange.Dispose();

        // No real order is ours, so a dead-man switch in the live venue's options has nothing to cover.
        live.NoteCleanStop();
        await live.DisposeAsync();
    }

    protected internal override async Task<IReadOnlyList<TradingRule>> GetTradingRulesAsync(CancellationToken cancellationToken)
    {
        var rules = await live.GetTradingRulesAsync(cancellationToken);
        Exchange.Run(() => Exchange.Markets.SetRules(rules));
        return rules;
    }

    protected internal override string? ExplainMissingPair(string tradingPair) => live.ExplainMissingPair(tradingPair);

    protected internal override Task WatchOrderBookAsync(string tradingPair, CancellationToken cancellationToken) => FollowAsync(tradingPair, cancellationToken);

    protected internal override Task WatchPricesAsync(string tradingPair, CancellationToken cancellationToken) => live.WatchPricesAsync(tradingPair, cancellationToken);

    protected internal override Task WatchTradesAsync(string tradingPair, CancellationToken cancellationToken) => live.WatchTradesAsync(tradingPair, cancellationToken);

    protected internal override Task WatchCandlesAsync(string tradingPair, TimeSpan interval, CancellationToken cancellationToken) =>
        live.WatchCandlesAsync(tradingPair, interval, cancellationToken);

    protected internal override Task<CandlePage> GetCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        live.GetCandlesAsync(tradingPair, interval, since, until, cancellationToken);

    protected internal override Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(string tradingPair, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        live.GetFundingRatesAsync(tradingPair, since, until, cancellationToken);

    protected internal override Task<IReadOnlyList<MarketPrices>> GetAllPricesAsync(CancellationToken cancellationToken) => live.GetAllPricesAsync(cancellationToken);

    protected internal override Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken) => live.GetOrderBookAsync(tradingPair, cancellationToken);

    protected internal override Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken) => live.GetPricesAsync(tradingPair, cancellationToken);

    protected internal override async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken)
    {
        foreach (var pair in orders.Select(order => order.TradingPair).Distinct())
        {
            if (!_followed.ContainsKey(pair))
            {
                await FollowAsync(pair, cancellationToken);
            }

            // The stream's first book may come a while after its subscription.
            if (!_markets.HasHadBook(pair))
            {
                _markets.TakeFirst(await live.GetOrderBookAsync(pair, cancellationToken));
            }

            _markets.DropBookIfStale(pair);
        }

        return await base.PrepareAsync(orders, cancellationToken);
    }

    private static async Task WatchIfOfferedAsync(Func<Task> watch)
    {
        try
        {
            await watch();
        }
        catch (NotSupportedException)
        {
            // The fill rules work without trades, and trades or the mid price stand in for marks.
        }
    }

    /// <summary>Subscribes to all that the fill rules use.</summary>
    private async Task FollowAsync(string tradingPair, CancellationToken cancellationToken)
    {
        await WatchIfOfferedAsync(() => live.WatchPricesAsync(tradingPair, cancellationToken));
        await WatchIfOfferedAsync(() => live.WatchTradesAsync(tradingPair, cancellationToken));
        await live.WatchOrderBookAsync(tradingPair, cancellationToken);
        _followed[tradingPair] = true;
    }
}
