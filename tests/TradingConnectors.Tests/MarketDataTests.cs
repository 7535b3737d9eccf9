using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public sealed class MarketDataTests
{
    private static readonly MarketTrade Trade = new() { TradingPair = Pair, Side = Side.Buy, Price = 3000, Amount = 1, Timestamp = Start };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void A_stale_subscription_is_forgotten_and_leaves_the_others()
    {
        using var rig = new Rig();
        rig.Finish(rig.Connector.WatchOrderBookAsync(Pair, Token));
        Assert.Equal(3000, rig.Finish(rig.Connector.WatchPricesAsync("eth-usd", Token)).MarkPrice);

        rig.Venue.Feed.MarketDataLost(Pair, MarketDataKind.OrderBook);
        Assert.Null(rig.Connector.GetOrderBook(Pair));
        Assert.NotNull(rig.Connector.GetPrices(Pair));

        rig.Venue.Feed.StreamLost("The socket closed.");
        Assert.Null(rig.Connector.GetPrices(Pair));
    }

    [Fact]
    public async Task A_reader_gets_the_trades_of_its_pair_until_the_connector_stops()
    {
        using var rig = new Rig();
        var reading = rig.Connector.WatchTradesAsync("eth-usd", Token).ToListAsync(Token);
        rig.Run();

        rig.Venue.Feed.Report(Trade);
        rig.Venue.Feed.Report(Trade with { TradingPair = "kPEPE-USD" });
        rig.Finish(rig.Connector.StopAsync(Token));

        Assert.Equal([Trade], await reading);
    }

    [Fact]
    public async Task A_reader_that_falls_behind_gets_an_error_and_no_silent_gap()
    {
        using var rig = new Rig(options => options.SubscriptionCapacity = 16);
        await using var trades = rig.Connector.WatchTradesAsync(Pair, Token).GetAsyncEnumerator(Token);
        var first = trades.MoveNextAsync();

        Enumerable.Repeat(Trade, 17).ToList().ForEach(rig.Venue.Feed.Report);
        rig.Run();

        var read = await first ? 1 : 0;
        await Assert.ThrowsAsync<ConnectorException>(async () =>
        {
            while (await trades.MoveNextAsync())
            {
                read++;
            }
        });
        Assert.Equal(16, read);
    }

    [Fact]
    public async Task A_venue_without_trades_says_so()
    {
        using var rig = new Rig(venue: new() { IsFullyFeatured = false });
        var reading = rig.Connector.WatchTradesAsync(Pair, Token).ToListAsync(Token);
        rig.Run();

        var error = await Assert.ThrowsAsync<ConnectorException>(async () => await reading);

        Assert.Equal("The trades of ETH-USD did not arrive: the venue reports no trades.", error.Message);
    }
}
