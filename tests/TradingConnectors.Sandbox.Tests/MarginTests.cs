namespace TradingConnectors.Sandbox.Tests;

public class MarginTests
{
    [Fact]
    public async Task Equity_follows_fees_the_mark_price_and_a_flip()
    {
        await using var rig = await Rig.StartAsync();
        await rig.TradeAsync(2, 3000);
        rig.Server.SetPrice("ETH-USD", 3100);
        var state = await rig.Alice.InfoAsync("clearinghouseState");
        Assert.Equal("""{"accountValue":"1000197.3","totalNtlPos":"6200.0","totalRawUsd":"993997.3","totalMarginUsed":"310.0"}""", state.At("marginSummary").ToText());

        await rig.TradeAsync(-3, 3100);

        var (fill, position) = ((await rig.Alice.FillsAsync())[0], await rig.Alice.PositionAsync());
        Assert.Equal(("Long > Short", 200m), (fill.Text("dir"), fill.Number("closedPnl")));
        Assert.Equal((-1m, 3100m), (position.Number("szi"), position.Number("entryPx")));
    }

    [Fact]
    public async Task Resting_orders_use_margin_at_the_chosen_leverage()
    {
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = new() { Balance = 3000 });
        AssertOk(await rig.Alice.SetLeverageAsync(2, isCross: true));
        Assert.Equal(2, (await rig.Alice.InfoAsync("activeAssetData", new { coin = "ETH" })).Number("maxTradeSzs.0"));

        var statuses = await rig.Alice.PlaceAllAsync([Buy(2, 2900), Sell(2, 3100), Buy(0.01m, 2900)]);

        Assert.StartsWith("Insufficient margin", statuses.Text("2.error"));
        Assert.Equal(2, (await rig.Alice.OpenOrdersAsync()).Count);
        AssertRefused("Insufficient margin to decrease leverage.", await rig.Alice.SetLeverageAsync(1, isCross: true));
        await rig.Alice.CancelAsync(statuses[0].Oid());
        await rig.Alice.CancelAsync(statuses[1].Oid());
        Assert.Equal(3000, (await rig.Alice.InfoAsync("clearinghouseState")).Number("withdrawable"));
    }

    [Fact]
    public async Task A_maker_that_can_no_longer_afford_its_fill_is_cancelled()
    {
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = new() { Balance = 310 });
        await rig.TradeAsync(1, 3000);
        await rig.Alice.PlaceAsync(Buy(1, 2900).Named());
        rig.Server.SetPrice("ETH-USD", 2900);

        await rig.Bob.PlaceAsync(Sell(1, 2900));

        Assert.Equal("marginCanceled", await rig.Alice.StatusAsync(Cloid));
    }

    [Fact]
    public async Task Leverage_is_bounded_by_the_market_its_tiers_and_an_open_position()
    {
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = new() { Balance = 100_000_000 });
        await rig.TradeAsync(1, 3000);

        AssertRefused("Invalid leverage value", await rig.Alice.SetLeverageAsync(26, isCross: true));
        AssertRefused("Cannot switch leverage type with open position.", await rig.Alice.SetLeverageAsync(5, isCross: false));
        AssertRefused("Cross margin is not allowed", await rig.Alice.SetLeverageAsync(5, isCross: true, Tsla));
        AssertRefused("Position does not use isolated margin.", await MoveMarginAsync(rig, 1));
        Assert.StartsWith("Order would cause position to exceed margin tier limit", (await rig.Alice.PlaceAsync(Buy(40_000, 2900))).Text("error"));
    }

    // ETH's first tier asks for 2% up to 100 million, and its second for 1/30. The tiers meet at that bound.
    [Theory]
    [InlineData(50_000, 15_000_000)]
    [InlineData(-30_000, 30_000_000)]
    [InlineData(35_000, 30_000_000)]
    public async Task At_the_liquidation_price_the_equity_is_the_maintenance_margin_of_the_tier_that_the_position_is_in_then(int size, int balance)
    {
        static decimal Maintenance(decimal value) => (0.02m * Math.Min(value, 100_000_000)) + (Math.Max(value - 100_000_000, 0) / 30);
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = options.Accounts[1] = new() { Balance = balance });
        await Task.WhenAll(rig.Alice.SetLeverageAsync(15, isCross: true), rig.Bob.SetLeverageAsync(15, isCross: true));

        await rig.TradeAsync(size, 3000);

        var state = await rig.Alice.InfoAsync("clearinghouseState");
        var price = state.Number("assetPositions.0.position.liquidationPx");
        Assert.Equal(Maintenance(Math.Abs(size) * 3000m), state.Number("crossMaintenanceMarginUsed"), 3);
        Assert.Equal(Maintenance(Math.Abs(size) * price), state.Number("marginSummary.accountValue") + (size * (price - 3000)), 3);
    }

    // The figures are those of a position that the exchange reported.
    [Fact]
    public async Task An_isolated_position_has_the_exchanges_own_figures_and_takes_more_margin()
    {
        await using var rig = await Rig.StartAsync(options => options.Markets[1] = new() { TradingPair = "HYPE-USD", Price = 37.826m });
        await rig.Alice.SetLeverageAsync(10, isCross: false);

        await rig.TradeAsync(2, 37.829m);

        var position = await rig.Alice.PositionAsync();
        Assert.Equal(
            ("-68.126246", "7.525754", "35.8559189474", "-0.0007930424"),
            (position.Text("leverage.rawUsd"), position.Text("marginUsed"), position.Text("liquidationPx"), position.Text("returnOnEquity")));
        AssertOk(await MoveMarginAsync(rig, 5_000_000));
        Assert.Equal(12.525754m, (await rig.Alice.PositionAsync()).Number("marginUsed"));
        AssertRefused("Position does not have sufficient margin", await MoveMarginAsync(rig, long.MinValue));
        AssertRefused("Account does not have sufficient margin", await MoveMarginAsync(rig, long.MaxValue));
    }

    [Fact]
    public async Task A_builders_dex_has_its_own_collateral_fees_and_answers()
    {
        await using var rig = await Rig.StartAsync();

        await rig.TradeAsync(1, 400, Tsla);
        await rig.Alice.PlaceAsync(Buy(1, 390, asset: Tsla));

        var fill = (await rig.Alice.FillsAsync()).Single();
        Assert.Equal(("xyz:TSLA", "USDH", 0.36m), (fill.Text("coin"), fill.Text("feeToken"), fill.Number("fee")));
        Assert.Equal("isolated", (await rig.Alice.PositionAsync("xyz")).Text("leverage.type"));
        Assert.Equal(1_000_000, (await rig.Alice.InfoAsync("clearinghouseState")).Number("marginSummary.accountValue"));
        Assert.Empty(await rig.Alice.OpenOrdersAsync());
        Assert.Single((await rig.Alice.InfoAsync("openOrders", new { dex = "xyz" }))!.AsArray());
    }

    [Fact]
    public async Task Spot_orders_hold_funds_and_each_side_pays_its_fee_in_what_it_receives()
    {
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = new() { SpotBalance = 100 });
        var statuses = await rig.Alice.PlaceAllAsync([Buy(400, 0.2m, asset: Purr), Buy(101, 0.2m, asset: Purr), Sell(101, 0.3m, asset: Purr), Buy(49, 0.2m, asset: Purr)]);
        Assert.Equal("Insufficient spot balance asset=10000", statuses.Text("1.error"));
        Assert.Equal("Insufficient spot balance asset=10000", statuses.Text("2.error"));
        Assert.Equal("Order must have minimum value of 10 USDC. asset=10000", statuses.Text("3.error"));

        await rig.Bob.PlaceAsync(Sell(100, 0.2m, asset: Purr));

        var balances = (await rig.Alice.InfoAsync("spotClearinghouseState")).At("balances");
        Assert.Equal((80m, 60m, 199.96m), (balances.Number("0.total"), balances.Number("0.hold"), balances.Number("1.total")));
        var (bought, sold) = ((await rig.Alice.FillsAsync()).Single(), (await rig.Bob.FillsAsync()).Single());
        Assert.Equal(("PURR", 0.04m, "USDC", 0.014m), (bought.Text("feeToken"), bought.Number("fee"), sold.Text("feeToken"), sold.Number("fee")));
    }

    [Fact]
    public async Task Longs_pay_shorts_just_after_each_hour()
    {
        await using var rig = await Rig.StartAsync();
        await rig.TradeAsync(2, 3000);
        var hour = rig.Now + 1_800_000;
        rig.Pass(1799);
        using var socket = await rig.ConnectAsync(new { type = "userFundings", user = rig.Bob.Address });

        rig.Pass(2);

        var paid = (await rig.Alice.InfoAsync("userFunding", new { startTime = 0 }))!.AsArray().Single();
        Assert.Equal((hour + 250, -0.075m, 0.0000125m), ((long)paid.Number("time"), paid.Number("delta.usdc"), paid.Number("delta.fundingRate")));
        Assert.Equal(0.075m, (await socket.DrainAsync()).Single().Number("data.fundings.0.usdc"));
        Assert.Equal(0.075m, (await rig.Alice.PositionAsync()).Number("cumFunding.sinceOpen"));
        Assert.Equal(1_000_000 - 2.7m - 0.075m, (await rig.Alice.InfoAsync("clearinghouseState")).Number("marginSummary.accountValue"));
    }

    [Fact]
    public async Task A_book_below_the_oracle_price_turns_funding_negative_and_its_history_is_paged()
    {
        await using var rig = await Rig.StartAsync(options => options.BlockInterval = TimeSpan.FromHours(1));
        await rig.Bob.PlaceAllAsync([Buy(1, 2900), Sell(1, 2970)]);

        for (var day = 0; day < 21; day++)
        {
            rig.Pass(86_400);
        }

        var page = await rig.InfoAsync(new { type = "fundingHistory", coin = "ETH", startTime = 0 });
        Assert.Equal(Enumerable.Repeat("-0.0011875", 500), page.Each("fundingRate"));
    }

    [Fact]
    public async Task A_liquidation_cancels_orders_closes_on_the_book_and_leaves_the_rest_to_the_backstop()
    {
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = new() { Balance = 320 });
        await rig.TradeAsync(2, 3000);
        await rig.Alice.PlaceAsync(Sell(1, 3500).Named());
        await rig.Carol.PlaceAsync(Buy(0.5m, 2890));
        using var socket = await rig.ConnectAsync(new { type = "userEvents", user = rig.Alice.Address });
        var threshold = (await rig.Alice.PositionAsync()).Number("liquidationPx");
        rig.Server.SetPrice("ETH-USD", threshold + 0.01m);
        Assert.NotNull(await rig.Alice.PositionAsync());

        rig.Server.SetPrice("ETH-USD", threshold - 0.01m);

        Assert.Null(await rig.Alice.PositionAsync());
        Assert.Equal("liquidatedCanceled", await rig.Alice.StatusAsync(Cloid));
        Assert.Equal(rig.Alice.Address, (await rig.Carol.FillsAsync()).Text("0.liquidation.liquidatedUser"));
        var frames = await socket.DrainAsync("user");
        Assert.Equal(["nonUserCancel", "fills", "liquidation"], frames.Select(frame => frame.AsObject().Single().Key));
        Assert.Equal(["market", "backstop"], frames[1].At("fills").Each("liquidation.method"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_isolated_position_loses_no_more_than_its_margin(bool closesOnBook)
    {
        await using var rig = await Rig.StartAsync();
        await rig.Alice.SetLeverageAsync(10, isCross: false);
        await rig.TradeAsync(1, 3000);
        await rig.Carol.PlaceAsync(Buy(1, closesOnBook ? 1000 : 800));

        rig.Server.SetPrice("ETH-USD", 1000);

        Assert.Null(await rig.Alice.PositionAsync());
        Assert.Equal(999_700, (await rig.Alice.InfoAsync("clearinghouseState")).Number("marginSummary.accountValue"));
    }

    private static Task<JsonNode> MoveMarginAsync(Rig rig, long ntli) => rig.Alice.ActAsync(new { type = "updateIsolatedMargin", asset = Eth, isBuy = true, ntli });
}
