using System.Net;

namespace TradingConnectors.Sandbox.Tests;

public class DydxRestTests
{
    [Fact]
    public async Task Fills_and_trades_come_newest_first_but_oldest_first_by_the_page()
    {
        await using var rig = await DydxRig.StartAsync();
        foreach (var price in (decimal[])[3001, 3002, 3003])
        {
            await rig.TradeAsync(1, price);
        }

        var page = await rig.Alice.GetAsync("fills", "&limit=2&page=2");

        Assert.Equal(["3003", "3002"], (await rig.Alice.FillsAsync("&limit=2&ticker=ignored")).Each("price"));
        Assert.Equal(["3002", "3001"], (await rig.Alice.FillsAsync($"&createdBeforeOrAtHeight={rig.Height - 1}")).Each("price"));
        Assert.Equal(["3003"], page["fills"].Each("price"));
        Assert.Equal((2, 3, 2), (page.Number("pageSize"), page.Number("totalResults"), page.Number("offset")));
        Assert.Equal(["3001", "3002"], (await rig.GetAsync("trades/perpetualMarket/ETH-USD?limit=2&page=1"))["trades"].Each("price"));
        Assert.Empty((await rig.Alice.FillsAsync("&market=BTC-USD&marketType=PERPETUAL")).AsArray());
    }

    [Fact]
    public async Task Orders_are_sorted_by_expiry_and_a_bound_on_heights_hides_the_stateful_ones()
    {
        await using var rig = await DydxRig.StartAsync();
        var alice = rig.Alice;
        await alice.PlaceAsync(alice.Buy(1, 2900).Changed(order => order.GoodTilBlock += 9));
        await alice.PlaceAsync(alice.Sell(2, 3100).LongTerm());
        await alice.PlaceAsync(alice.Buy(3, 2900));
        await rig.PassAsync();
        async Task<string[]> Sizes(string more) => (await alice.GetAsync("orders", more)).Each("size");

        Assert.Equal(["2", "1", "3"], await Sizes(""));
        Assert.Equal(["3", "1"], await Sizes("&returnLatestOrders=false&limit=2"));
        Assert.Equal(["1"], await Sizes($"&goodTilBlockAfter={rig.Height + 4}"));
        Assert.Equal(["2"], await Sizes("&goodTilBlockTimeAfter=2026-01-05T00:00:00.000Z"));
        Assert.Equal(["2"], await Sizes("&status=OPEN,UNTRIGGERED"));
        Assert.Equal(["1", "3"], await Sizes("&side=BUY&ticker=ETH-USD&type=LIMIT"));
    }

    [Fact]
    public async Task A_position_keeps_the_mean_of_all_it_added_and_is_closed_when_it_changes_side()
    {
        await using var rig = await DydxRig.StartAsync(options => options.Dydx.MakerFeeRate = -0.0001m);
        await rig.TradeAsync(1, 3000);
        await rig.TradeAsync(2, 3001);
        await rig.TradeAsync(-4, 3010);

        var positions = (await rig.Alice.GetAsync("perpetualPositions"))["positions"];
        var subaccount = await rig.Alice.SubaccountAsync();

        Assert.Equal(["OPEN", "CLOSED"], positions.Each("status"));
        Assert.Equal(["-1", "0"], positions.Each("size"));
        Assert.Equal(["3010", "3000.66666666666666666666"], positions.Each("entryPrice"));
        Assert.Equal((10, 28), (positions.Number("0.unrealizedPnl"), decimal.Round(positions.Number("1.realizedPnl"), 6)));
        Assert.Equal(1_000_000m + 28 + 10 - (21_042 * 0.0005m), subaccount.Number("equity"));
        Assert.Equal(subaccount.Number("equity") - 60, subaccount.Number("freeCollateral"));
        Assert.Equal("-1.204", (await rig.Bob.FillsAsync()).Text("0.fee"));
    }

    [Fact]
    public async Task Funding_is_told_by_REST_alone_and_a_minute_late()
    {
        await using var rig = await DydxRig.StartAsync();
        await rig.TradeAsync(2, 3000);
        using var socket = await rig.ConnectAsync(rig.Alice.Topic);
        var equity = (await rig.Alice.SubaccountAsync()).Number("equity");

        await rig.PassAsync((30 * 60) - 1);
        Assert.Empty((await rig.Alice.GetAsync("fundingPayments"))["fundingPayments"]!.AsArray());
        await rig.PassAsync(60);

        var payment = Assert.Single((await rig.Alice.GetAsync("fundingPayments"))["fundingPayments"]!.AsArray());
        Assert.Equal(("2026-01-05T01:00:00.000Z", "0.0000125", "2", "-0.074"), (payment.Text("createdAt"), payment.Text("rate"), payment.Text("size"), payment.Text("payment")));
        Assert.Equal("0.074", (await rig.Bob.GetAsync("fundingPayments")).Text("fundingPayments.0.payment"));
        Assert.Equal("0.0000125", (await rig.GetAsync("historicalFunding/ETH-USD")).Text("historicalFunding.0.rate"));
        Assert.Empty(await socket.DrainAsync());
        var subaccount = await rig.Alice.SubaccountAsync();
        Assert.Equal((equity - 0.074m, -0.074m), (subaccount.Number("equity"), subaccount.Number("openPerpetualPositions.ETH-USD.netFunding")));

        // The next trade settles it, which must not count it twice.
        await rig.TradeAsync(-2, 3000);
        Assert.Equal(equity - 0.074m - 3, (await rig.Alice.SubaccountAsync()).Number("equity"));
    }

    [Theory]
    [InlineData(2930, true, "LIQUIDATED", "LIQUIDATION")]
    [InlineData(2000, false, "DELEVERAGED", "OFFSETTING")]
    public async Task A_forced_fill_names_no_order(int price, bool hasBid, string hers, string his)
    {
        await using var rig = await DydxRig.StartAsync(options => options.Accounts[0] = new() { Balance = 100 });
        await rig.TradeAsync(1, 3000);
        await rig.Bob.PlaceAsync(rig.Bob.Buy(1, hasBid ? price : 1));

        // A liquidation takes 1,000 USDC of this position in each block.
        await rig.SetPriceAsync(price);
        await rig.PassAsync(4);

        var fill = (await rig.Alice.FillsAsync())[0]!;
        Assert.Equal((hers, "SELL", null), (fill.Text("type"), fill.Text("side"), fill["orderId"]));
        Assert.Equal(his, (await rig.Bob.FillsAsync()).Text("0.type"));
        Assert.Equal(hers, (await rig.GetAsync("trades/perpetualMarket/ETH-USD")).Text("trades.0.type"));
        Assert.Empty((await rig.Alice.SubaccountAsync())["openPerpetualPositions"]!.AsObject());
    }

    [Fact]
    public async Task Candles_go_on_without_trades_and_a_markets_figures_follow_within_ten_seconds()
    {
        await using var rig = await DydxRig.StartAsync();
        await rig.TradeAsync(1, 3010);
        await rig.TradeAsync(2, 2990);
        await rig.SetPriceAsync(3005);
        await rig.PassAsync(60);

        var candles = (await rig.GetAsync("candles/perpetualMarkets/ETH-USD?resolution=1MIN"))["candles"];
        var market = (await rig.GetAsync("perpetualMarkets?ticker=ETH-USD")).At("markets.ETH-USD");

        Assert.Equal(["0", "2"], candles.Each("trades"));
        Assert.Equal(["2990", "3010"], candles.Each("high"));
        Assert.Equal(["0", "8990"], candles.Each("usdVolume"));
        Assert.Equal((8990, 2, 3, 5), (market.Number("volume24H"), market.Number("trades24H"), market.Number("openInterest"), market.Number("priceChange24H")));
        Assert.Single((await rig.GetAsync("candles/perpetualMarkets/ETH-USD?resolution=1MIN&toISO=2026-01-05T00:31:00Z"))["candles"]!.AsArray());
    }

    [Fact]
    public async Task The_hundred_and_first_request_in_ten_seconds_is_told_to_wait_in_milliseconds()
    {
        await using var rig = await DydxRig.StartAsync(options => options.RateLimits = true);
        var start = rig.Inner.Now;
        for (var request = 0; request < 100; request++)
        {
            await rig.GetAsync("height");
        }

        await rig.PassAsync(3);
        using var refused = await rig.Inner.Http.GetAsync("/v4/time", Cancellation);
        string Header(string name) => refused.Headers.GetValues(name).Single();

        Assert.Equal((HttpStatusCode.TooManyRequests, """{"errors":[{"msg":"Too many requests"}]}"""), (refused.StatusCode, await refused.Content.ReadAsStringAsync(Cancellation)));
        Assert.Equal(("7000", "100", "0", $"{start + 10_000}"), (Header("Retry-After"), Header("RateLimit-Limit"), Header("RateLimit-Remaining"), Header("RateLimit-Reset")));
        await rig.Alice.FillsAsync();
        await rig.PassAsync(7);
        await rig.GetAsync("time");
    }

    [Theory]
    [InlineData("fills?address=A", 400, "subaccountNumber")]
    [InlineData("fills?address=dydx1nope&subaccountNumber=0", 400, "address")]
    [InlineData("fills?address=A&subaccountNumber=128001", 400, "subaccountNumber")]
    [InlineData("fills?address=A&subaccountNumber=0&limit=1001", 400, "limit")]
    [InlineData("fills?address=A&subaccountNumber=0&page=99999999999999999999", 400, "page")]
    [InlineData("fills?address=A&subaccountNumber=0&market=ETH-USD", 400, "marketType")]
    [InlineData("fills?address=A&subaccountNumber=0&createdBeforeOrAt=yesterday", 400, "ISO 8601")]
    [InlineData("orders?address=A&subaccountNumber=0&status=OPEN,LOST", 400, "status")]
    [InlineData("orders/1", 400, "UUID")]
    [InlineData("candles/perpetualMarkets/ETH-USD", 400, "resolution")]
    [InlineData("orderbooks/perpetualMarket/eth-usd", 400, "ticker")]
    [InlineData("perpetualMarkets?ticker=%1B%5B2J", 404, "?[2J not found")]
    [InlineData("addresses/A/subaccountNumber/1", 404, "No subaccount found")]
    [InlineData("vaults", 404, "Not Found")]
    public async Task A_bad_request_is_explained(string path, int status, string words)
    {
        await using var rig = await DydxRig.StartAsync();

        var answer = await rig.TryGetAsync(path.Replace("=A", $"={rig.Alice.Address}", StringComparison.Ordinal).Replace("/A/", $"/{rig.Alice.Address}/", StringComparison.Ordinal));

        Assert.Equal((HttpStatusCode)status, answer.Status);
        Assert.Contains(words, answer.Body.Text("errors.0.msg"));
    }
}
