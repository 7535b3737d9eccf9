namespace TradingConnectors.Sandbox.Tests;

public class AccountModeTests
{
    [Fact]
    public async Task A_tenth_of_the_positions_value_cannot_be_withdrawn_but_can_be_traded()
    {
        await using var rig = await StartAsync(isUnified: false);
        await rig.Alice.SetLeverageAsync(25, isCross: true);
        await rig.TradeAsync(0.7m, 3000);

        Assert.Equal(0, (await rig.Alice.InfoAsync("clearinghouseState")).Number("withdrawable"));
        Assert.Equal(115.055m, (await rig.Alice.InfoAsync("activeAssetData", new { coin = "ETH" })).Number("availableToTrade.0"));
        Assert.NotNull((await rig.Alice.PlaceAsync(Buy(0.5m, 2900)))["resting"]);
    }

    [Fact]
    public async Task A_unified_account_shows_its_collateral_and_profit_on_spot_and_not_on_the_dex()
    {
        await using var rig = await StartAsync(isUnified: true);
        await rig.TradeAsync(0.1m, 3000);
        rig.Server.Hyperliquid.SetPrice("ETH-USD", 3100);

        var (dex, spot) = (await rig.Alice.InfoAsync("clearinghouseState"), await rig.Alice.InfoAsync("spotClearinghouseState"));
        Assert.Equal("unifiedAccount", (await rig.Alice.InfoAsync("userAbstraction"))!.ToString());
        Assert.Equal((0, 0.1m), (dex.Number("withdrawable"), dex.Number("assetPositions.0.position.szi")));
        Assert.Equal(("USDC", 209.865m, 31), (spot.Text("balances.0.coin"), spot.Number("balances.0.total"), spot.Number("balances.0.hold")));
        Assert.Equal(203.665m, spot.Number("tokenToAvailableAfterMaintenance.0.1"));
    }

    [Fact]
    public async Task Spot_orders_and_perpetuals_of_a_unified_account_draw_on_one_balance()
    {
        await using var rig = await StartAsync(isUnified: true);
        var spot = await rig.Alice.PlaceAsync(Buy(1500, 0.1m, asset: Purr));
        Assert.StartsWith("Insufficient margin", (await rig.Alice.PlaceAsync(Buy(0.5m, 2900))).Text("error"));

        await rig.Alice.CancelAsync(spot.Oid(), Purr);
        Assert.NotNull((await rig.Alice.PlaceAsync(Buy(0.5m, 2900)))["resting"]);
        Assert.StartsWith("Insufficient spot balance", (await rig.Alice.PlaceAsync(Buy(1500, 0.1m, asset: Purr))).Text("error"));
    }

    [Fact]
    public async Task A_unified_account_gets_fifty_thousand_actions_a_day()
    {
        await using var rig = await Rig.StartAsync(options => (options.RateLimits, options.Hyperliquid.UnifiedAccounts) = (true, true));
        rig.Server.Hyperliquid.Operate(exchange => exchange.State.Registry.Find(rig.Alice.Address)!.DailyActions.TrySpend(49_999, rig.Now));

        AssertOk(await rig.Alice.NoopAsync());
        AssertRefused("Too many actions today", await rig.Alice.NoopAsync());
        rig.Pass(24 * 3600);
        AssertOk(await rig.Alice.NoopAsync());
    }

    [Fact]
    public async Task A_thousand_open_orders_shut_out_reduce_only_and_trigger_orders_whatever_the_volume()
    {
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = new() { TradedVolume = 50_000_000 });
        await rig.TradeAsync(1, 3000);
        await rig.Alice.PlaceAllAsync(Enumerable.Range(0, 1000).Select(_ => Buy(0.01m, 2000)));

        var statuses = await rig.Alice.PlaceAllAsync([Sell(1, 2900, "Ioc").ReduceOnly(), Sell(1, 2500).Trigger("sl", 2600), Buy(0.01m, 2000)]);

        Assert.All(statuses.Take(2), status => Assert.StartsWith("Too many open orders", status.Text("error")));
        Assert.NotNull(statuses[2]!["resting"]);
    }

    private static Task<Rig> StartAsync(bool isUnified) =>
        Rig.StartAsync(options => (options.Accounts[0], options.Hyperliquid.UnifiedAccounts) = (new() { Balance = 200 }, isUnified));
}
