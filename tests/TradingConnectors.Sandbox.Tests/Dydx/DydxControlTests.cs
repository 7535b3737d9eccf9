using System.Net;
using Grpc.Core;
using BlockTime = TradingConnectors.Dydx.Protos.BlockTime;
using Clob = TradingConnectors.Dydx.Protos.Clob;
using Prices = TradingConnectors.Dydx.Protos.Prices;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>What a test can change on the running chain, and how a client meets it.</summary>
public sealed class DydxControlTests
{
    private static readonly SandboxMarket Doge = new() { TradingPair = "DOGE-USD", Price = 0.2m };

    [Fact]
    public async Task A_trailing_indexer_shows_heights_books_prices_and_fills_only_after_its_lag()
    {
        await using var rig = await DydxRig.StartAsync();
        await rig.Bob.PlaceAsync(rig.Bob.Sell(2, 3010).LongTerm());
        await rig.PassAsync();
        using var socket = await rig.ConnectAsync(rig.Alice.Topic);
        var before = rig.Height;

        rig.Server.Dydx.SetIndexerLag(TimeSpan.FromSeconds(5));
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 3010).Immediate());
        rig.Server.Dydx.SetPrice("ETH-USD", 2700);
        await rig.PassAsync(4);
        Assert.Equal($"{before} 2 3000 0", await DescribeAsync());
        Assert.Empty(await socket.DrainAsync());
        Assert.Equal(270_000_000_000UL, (await new Prices.Query.QueryClient(rig.Channel).MarketPriceAsync(new() { Id = 1 }, cancellationToken: Cancellation)).MarketPrice.Price);

        await rig.PassAsync(1);
        Assert.Equal($"{before + 1} 1 2700 1", await DescribeAsync());
        Assert.Single(await socket.DrainAsync("fills"));

        rig.Server.Dydx.SetIndexerLag(TimeSpan.Zero);
        Assert.Equal($"{rig.Height} 1 2700 1", await DescribeAsync());

        async Task<string> DescribeAsync() => string.Join(
            ' ',
            (await rig.GetAsync("height"))["height"],
            (await rig.GetAsync("orderbooks/perpetualMarket/ETH-USD"))["asks"]![0]!["size"],
            (await MarketAsync(rig, "ETH-USD"))["oraclePrice"],
            (await rig.Alice.FillsAsync()).AsArray().Count);
    }

    [Fact]
    public async Task A_lag_that_is_shorter_than_a_block_ends_between_blocks()
    {
        await using var rig = await DydxRig.StartAsync(options => options.Dydx.IndexerLag = TimeSpan.FromMilliseconds(300));
        using var socket = await rig.ConnectAsync(rig.Alice.Topic);
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));

        rig.Clock.Advance(TimeSpan.FromMilliseconds(299));
        Assert.Empty(await socket.StatusesAsync());

        rig.Clock.Advance(TimeSpan.FromMilliseconds(1));
        Assert.Equal("BEST_EFFORT_OPENED", (await socket.Inner.ReceiveAsync())!["contents"]!["orders"]![0]!["status"]!.ToString());
    }

    [Fact]
    public async Task A_node_that_is_behind_admits_what_has_expired_on_the_chain_and_refuses_what_is_beyond_its_own_window()
    {
        await using var rig = await DydxRig.StartAsync();
        var chain = rig.Height;
        rig.Server.Dydx.SetNodeLag(12);
        await rig.PassAsync(0);
        Assert.Equal(chain - 12, rig.Height);

        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));
        await rig.Alice.PlaceAsync(rig.Alice.Buy(2, 2900).Changed(order => order.GoodTilBlock = chain + 5));
        Assert.Equal("clob 10", (await rig.Alice.SendAsync(rig.Alice.Buy(3, 2900).Changed(order => order.GoodTilBlock = chain - 12).Place())).Verdict());
        Assert.Equal("clob 11", (await rig.Alice.SendAsync(rig.Alice.Buy(4, 2900).Changed(order => order.GoodTilBlock = chain + 35).Place())).Verdict());
        Assert.Equal("2", Assert.Single((await rig.Alice.GetAsync("orders")).AsArray())!["size"]!.ToString());

        await rig.PassAsync(3);
        Assert.Equal(chain - 9, (await new BlockTime.Query.QueryClient(rig.Channel).PreviousBlockInfoAsync(new(), cancellationToken: Cancellation)).Info.Height);
        rig.Server.Dydx.SetNodeLag(0);
        await rig.PassAsync(0);
        Assert.Equal(chain + 3, rig.Height);
    }

    [Fact]
    public async Task Calls_to_the_node_beyond_its_limit_are_refused_at_both_endpoints_for_a_minute()
    {
        await using var rig = await DydxRig.StartAsync(options => options.Dydx.NodeCallsPerMinute = 2);
        await rig.CallAsync("status", new { });

        Assert.Equal(StatusCode.ResourceExhausted, (await Assert.ThrowsAsync<RpcException>(rig.LatestBlockAsync)).StatusCode);
        Assert.Equal(HttpStatusCode.TooManyRequests, (await rig.Inner.PostAsync("/", """{"id":1,"method":"status"}""")).Status);
        await rig.PassAsync(60);
    }

    [Fact]
    public async Task A_geo_block_refuses_the_routes_of_an_account_and_no_others()
    {
        await using var rig = await DydxRig.StartAsync();
        rig.Server.Dydx.SetGeoBlocked(true);

        foreach (var route in (string[])["orders", "fills", "fundingPayments", "perpetualPositions", "assetPositions", $"addresses/{rig.Alice.Address}/subaccountNumber/0"])
        {
            var (status, body) = await rig.TryGetAsync($"{route}?address={rig.Alice.Address}&subaccountNumber=0");
            Assert.Equal((HttpStatusCode.Forbidden, "GEOBLOCKED"), (status, body["errors"]![0]!["code"]!.ToString()));
        }

        await rig.GetAsync("perpetualMarkets");
        rig.Server.Dydx.SetGeoBlocked(false);
        await rig.Alice.FillsAsync();
    }

    [Fact]
    public async Task The_node_states_the_equity_tiers_that_it_enforces()
    {
        await using var rig = await DydxRig.StartAsync(options => options.RateLimits = true);

        var reply = await new Clob.Query.QueryClient(rig.Channel).EquityTierLimitConfigurationAsync(new(), cancellationToken: Cancellation);

        Assert.Equal([10u, 20, 40, 100, 200], reply.EquityTierLimitConfig.StatefulOrderEquityTiers.Select(tier => tier.Limit));
        Assert.Equal("0201312D00", Convert.ToHexString(reply.EquityTierLimitConfig.StatefulOrderEquityTiers[0].UsdTncRequired.Span));
    }

    [Fact]
    public async Task A_forced_funding_rate_is_charged_and_payments_are_filtered_by_the_real_parameters_only()
    {
        await using var rig = await DydxRig.StartAsync();
        await rig.TradeAsync(1, 3000);
        rig.Server.Dydx.SetFundingRate("eth-usd", 0.001m);
        Assert.Equal("0.001", (await MarketAsync(rig, "ETH-USD"))["nextFundingRate"]!.ToString());
        await rig.PassAsync(32 * 60);
        rig.Server.Dydx.SetFundingRate("ETH-USD", 0);
        await rig.PassAsync(60 * 60);

        Assert.Equal("-3", await PaymentsAsync("&afterOrAt=2030-01-01&zeroPayments=true"));
        Assert.Equal("0 -3", await PaymentsAsync("&showZeroPayments=true"));
        Assert.Equal("0", await PaymentsAsync("&showZeroPayments=true&createdOnOrAfter=2026-01-05T01:30:00Z"));

        async Task<string> PaymentsAsync(string filter) => string.Join(' ', (await rig.Alice.GetAsync("fundingPayments", filter))["fundingPayments"]!.AsArray().Select(row => row!["payment"]));
    }

    [Fact]
    public async Task The_entry_price_weighs_all_that_a_position_ever_opened()
    {
        await using var rig = await DydxRig.StartAsync();
        await rig.TradeAsync(1, 3000);
        await rig.TradeAsync(-0.9m, 3000);
        await rig.TradeAsync(1, 3300);

        Assert.Equal("3150", (await rig.Alice.SubaccountAsync())["openPerpetualPositions"]!["ETH-USD"]!["entryPrice"]!.ToString());
    }

    [Fact]
    public async Task A_market_that_is_listed_while_running_is_announced_and_quoted()
    {
        await using var rig = await DydxRig.StartAsync(options => options.SimulatedMarket = true);
        using var socket = await rig.ConnectAsync(("v4_markets", null));

        rig.Server.Dydx.ListMarket(Doge);

        Assert.Contains(await socket.DrainAsync(), frame => frame["contents"]!["trading"]?["DOGE-USD"]?["status"]?.ToString() == "ACTIVE");
        Assert.Equal("1000", (await MarketAsync(rig, "DOGE-USD"))["clobPairId"]!.ToString());
        await rig.PassAsync(3);
        Assert.NotEmpty((await rig.GetAsync("trades/perpetualMarket/DOGE-USD"))["trades"]!.AsArray());
    }

    [Fact]
    public async Task Delisting_removes_the_orders_closes_the_positions_and_refuses_new_orders()
    {
        await using var rig = await DydxRig.StartAsync();
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2000).LongTerm());
        await rig.TradeAsync(1, 3000);

        rig.Server.Dydx.DelistMarket("ETH-USD");

        Assert.Equal("FINAL_SETTLEMENT", (await MarketAsync(rig, "ETH-USD"))["status"]!.ToString());
        Assert.Empty((await rig.Alice.GetAsync("orders", "&status=OPEN")).AsArray());
        Assert.Empty((await rig.Alice.SubaccountAsync())["openPerpetualPositions"]!.AsObject());
        Assert.Equal("clob 34", (await rig.Alice.SendAsync(rig.Alice.Buy(1, 3000).Place())).Verdict());
    }

    [Fact]
    public async Task A_bad_value_for_a_control_is_refused_with_its_cause()
    {
        await using var rig = await DydxRig.StartAsync();
        var dydx = rig.Server.Dydx;
        dydx.DelistMarket("SOL-USD");
        (Action Call, string Cause)[] cases =
        [
            (() => dydx.SetPrice("DOGE-USD", 1), "does not list DOGE-USD"),
            (() => dydx.SetPrice("ETH-USD", 0), "must be from 0.00000001"),
            (() => dydx.SetFundingRate("ETH-USD", 1), "0.04"),
            (() => dydx.DelistMarket("SOL-USD"), "does not list SOL-USD"),
            (() => dydx.ListMarket(Doge with { TradingPair = "sol-usd" }), "sol-usd"),
            (() => dydx.ListMarket(Doge with { TradingPair = "DOGE/USDC" }), "cannot list DOGE/USDC"),
            (() => dydx.SetIndexerLag(TimeSpan.FromHours(1)), "10 minutes"),
            (() => dydx.SetNodeLag(-1), "1,000 blocks"),
        ];

        Assert.All(cases, each => Assert.Contains(each.Cause, Assert.Throws<ArgumentException>(each.Call).Message));
    }

    private static async Task<JsonNode> MarketAsync(DydxRig rig, string ticker) => (await rig.GetAsync($"perpetualMarkets?ticker={ticker}"))["markets"]![ticker]!;
}
