using TradingConnectors.Testing;
using static TradingConnectors.Dydx.Tests.Trader;

namespace TradingConnectors.Dydx.Tests;

/// <summary>Books, prices and balances when the indexer or the node falls behind, or the price moves.</summary>
public sealed class FreshnessTests : SandboxTest
{
    [Fact]
    public async Task While_the_indexer_is_far_behind_the_node_no_book_or_price_is_served_and_the_connector_is_not_ready()
    {
        await Sandbox.OfferAsync(Side.Sell, 1, 3010);
        var trader = await StartAsync(configureConnector: options => options.TradingPairs = [Pair]);
        await trader.Connector.WatchPricesAsync(Pair, Token);
        var begunAt = Sandbox.Time.GetUtcNow();

        Sandbox.Server.Dydx.SetIndexerLag(TimeSpan.FromSeconds(32));
        Sandbox.Server.Dydx.SetPrice(Pair, 2700);
        trader.Advance = Pass(500);
        await trader.UntilAsync(() => !trader.Connector.IsReady);

        // The indexer sends again from here on, and all that it sends is old.
        await trader.UntilAsync(() => Sandbox.Time.GetUtcNow() - begunAt > TimeSpan.FromSeconds(45));
        Assert.Equal((false, null, null), (trader.Connector.IsReady, trader.Connector.GetOrderBook(Pair), trader.Connector.GetPrices(Pair)));

        Sandbox.Server.Dydx.SetIndexerLag(TimeSpan.Zero);
        await trader.UntilAsync(() => trader.Connector.IsReady && trader.Connector.GetPrices(Pair)?.MarkPrice == 2700 && trader.Connector.GetOrderBook(Pair)?.BestAsk == 3010);
    }

    [Fact]
    public async Task A_book_is_dated_by_the_block_of_the_indexer_and_not_by_its_arrival()
    {
        await Sandbox.OfferAsync(Side.Sell, 1, 3010);
        var indexedAt = Sandbox.Time.GetUtcNow();
        Sandbox.Server.Dydx.SetIndexerLag(TimeSpan.FromSeconds(8));
        Sandbox.Time.Advance(TimeSpan.FromSeconds(6));
        var trader = await StartAsync();

        var (book, prices) = (await trader.Connector.WatchOrderBookAsync(Pair, Token), await trader.Connector.WatchPricesAsync(Pair, Token));

        Assert.Equal((indexedAt, indexedAt), (book.Timestamp, prices.Timestamp));
    }

    [Fact]
    public async Task The_book_and_prices_of_a_quiet_market_stay_served_and_move_on_with_each_block()
    {
        await Sandbox.OfferAsync(Side.Sell, 1, 3010);
        var trader = await StartAsync(configureConnector: options => options.TradingPairs = [Pair]);
        await trader.Connector.WatchPricesAsync(Pair, Token);

        for (var block = 0; block < 15; block++)
        {
            await Sandbox.AdvanceAsync();
            var now = Sandbox.Time.GetUtcNow();
            await trader.UntilAsync(() => (trader.Connector.GetOrderBook(Pair)?.Timestamp, trader.Connector.GetPrices(Pair)?.Timestamp) == (now, now), advance: false);
        }

        Assert.Equal((true, 3010), (trader.Connector.IsReady, trader.Connector.GetOrderBook(Pair)!.BestAsk));
    }

    [Fact]
    public async Task The_equity_follows_the_oracle_price_without_a_reconciliation()
    {
        Configure = options => options.Accounts = [new() { Balance = 10_000 }, new()];
        var trader = await StartLongAsync(10);
        await trader.UntilAsync(() => trader.Connector.GetBalance("USDC").Total == 9985);
        var deadline = Sandbox.Time.GetUtcNow().AddMinutes(50);

        Sandbox.Server.Dydx.SetPrice(Pair, 2700);

        await trader.UntilAsync(() => trader.Connector.GetBalance("USDC").Total != 9985 || Sandbox.Time.GetUtcNow() > deadline);
        Assert.Equal(6985, trader.Connector.GetBalance("USDC").Total);
    }

    [Fact]
    public async Task A_node_that_is_behind_does_not_set_the_clock_back_and_so_expire_an_order()
    {
        var trader = await StartAsync();
        Sandbox.Server.Dydx.SetNodeLag(20);
        await trader.Venue.Session.Clock.ReadNodeAsync(Token);

        var id = trader.Place(Bid() with { Term = OrderTerm.LongTerm, Lifetime = TimeSpan.FromSeconds(30) });

        await trader.ExpectAsync(id, "Created");
    }

    [Fact]
    public async Task The_clock_stays_with_the_present_when_the_node_and_the_indexer_fall_behind_together()
    {
        var trader = await StartAsync();
        var clock = trader.Venue.Session.Clock;
        var first = clock.IndexedHeight;

        Sandbox.Server.Dydx.SetIndexerLag(15 * SteppedSandbox.BlockInterval);
        Sandbox.Server.Dydx.SetNodeLag(15);
        Sandbox.Time.Advance(20 * SteppedSandbox.BlockInterval);
        await trader.UntilAsync(() => clock.IndexedHeight == first + 5, advance: false);
        await clock.ReadNodeAsync(Token);

        Assert.Equal(Sandbox.Time.GetUtcNow(), clock.Now);
    }

    [Fact]
    public async Task A_geo_block_fails_the_start_at_once()
    {
        Sandbox.Server.Dydx.SetGeoBlocked(true);

        var failure = await Assert.ThrowsAsync<VenueSetupException>(() => StartAsync().WaitAsync(Patience, Token));

        Assert.Contains("GEOBLOCKED", failure.Message);
    }

    [Fact]
    [Slow]
    public async Task An_order_that_a_trailing_indexer_has_yet_to_show_is_not_reported_as_unknown()
    {
        var trader = await StartAsync(options => options.MaxIndexerDelay = TimeSpan.FromHours(1), options => options.ReconcileInterval = TimeSpan.FromSeconds(2));
        await Sandbox.OfferAsync(Side.Sell, 1, 3000);
        Sandbox.Server.Dydx.SetIndexerLag(TimeSpan.FromMinutes(1));
        trader.Advance = Pass(250);

        var id = trader.Place(Bid(3000));
        await trader.ExpectAsync(id, "Created");
        trader.Connector.Cancel(id);

        await trader.ExpectAsync(id, "Created, Filled 1, Completed 1");
        Assert.DoesNotContain(trader.Events.OfType<OrderUnconfirmed>(), each => each.Message.Contains("did not show", StringComparison.Ordinal));
    }
}
