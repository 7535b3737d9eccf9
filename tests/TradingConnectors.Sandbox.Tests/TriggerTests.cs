namespace TradingConnectors.Sandbox.Tests;

public class TriggerTests
{
    private const string ProfitCloid = "0x000000000000000000000000000000cd";

    private static JsonObject[] Bracket(JsonObject entry) =>
        [entry, Sell(1, 3100).ReduceOnly().Trigger("tp", 3100).Named(ProfitCloid), Sell(1, 2800).ReduceOnly().Trigger("sl", 2800).Named()];

    [Theory]
    [InlineData(true, "sl", 3100, 3099.9)]
    [InlineData(true, "tp", 2900, 2900.1)]
    [InlineData(false, "sl", 2900, 2900.1)]
    [InlineData(false, "tp", 3100, 3099.9)]
    public async Task A_trigger_fires_when_the_mark_price_reaches_it(bool isBuy, string kind, decimal price, decimal nearMiss)
    {
        await using var rig = await Rig.StartAsync(options => options.SimulatedMarket = true);
        var oid = (await rig.Alice.PlaceAsync((isBuy ? Buy(1, price) : Sell(1, price)).Trigger(kind, price))).Oid();
        rig.Server.SetPrice("ETH-USD", nearMiss);
        Assert.Empty(await rig.Alice.FillsAsync());

        rig.Server.SetPrice("eth-usd", price);

        Assert.Equal(["filled", "open", "triggered", "open"], (await rig.Alice.InfoAsync("historicalOrders")).Each("status"));
        Assert.Equal(oid, (await rig.Alice.FillsAsync()).Number("0.oid"));
        Assert.Equal(isBuy ? 1 : -1, (await rig.Alice.PositionAsync()).Number("szi"));
    }

    [Fact]
    public async Task A_fired_limit_order_rests_and_a_fired_market_order_reaches_ten_percent()
    {
        await using var rig = await Rig.StartAsync();
        await rig.Bob.PlaceAsync(Sell(1, 3411));
        var statuses = await rig.Alice.PlaceAllAsync([Buy(1, 3050).Trigger("sl", 3100, isMarket: false), Buy(1, 3500).Trigger("sl", 3100)]);
        Assert.Empty((await rig.InfoAsync(new { type = "l2Book", coin = "ETH" })).At("levels.0")!.AsArray());

        rig.Server.SetPrice("ETH-USD", 3100);

        Assert.Equal(["3050.0"], (await rig.InfoAsync(new { type = "l2Book", coin = "ETH" })).At("levels.0").Each("px"));
        Assert.Equal("marketOrderNoLiquidityRejected", await rig.Alice.StatusAsync(statuses[1].Oid()));
    }

    [Fact]
    public async Task A_trigger_that_is_already_reached_is_refused_and_one_that_waits_takes_no_fast_cancel()
    {
        await using var rig = await Rig.StartAsync();
        var statuses = await rig.Alice.PlaceAllAsync([Buy(1, 3000).Trigger("sl", 2990), Buy(1, 3000).Trigger("sl", 3010)]);

        var cancel = await rig.Alice.ActAsync(new { type = "cancel", cancels = new[] { new { a = Eth, o = statuses[1].Oid() } }, f = true });

        Assert.Equal("Invalid TP/SL price. asset=1", statuses.Text("0.error"));
        Assert.StartsWith("Fast cancel", cancel.FirstStatus().Text("error"));
    }

    [Fact]
    public async Task Exits_go_live_when_their_entry_has_filled_completely_and_one_cancels_the_other()
    {
        await using var rig = await Rig.StartAsync();
        var statuses = await rig.Alice.PlaceAllAsync(Bracket(Buy(1, 2950)), "normalTpsl");
        Assert.Equal(["waitingForFill", "waitingForFill"], statuses.Skip(1).Select(status => status!.ToString()));
        await rig.Bob.PlaceAsync(Sell(0.5m, 2950));
        rig.Server.SetPrice("ETH-USD", 3100);
        Assert.Equal("open", await rig.Alice.StatusAsync(ProfitCloid));

        await rig.Bob.PlaceAllAsync([Sell(0.5m, 2950), Buy(1, 3090)]);
        rig.Pass(0.25);

        Assert.Equal("filled", await rig.Alice.StatusAsync(ProfitCloid));
        Assert.Equal("siblingFilledCanceled", await rig.Alice.StatusAsync(Cloid));
        Assert.Equal(140, (await rig.Alice.FillsAsync()).Number("0.closedPnl"));
    }

    [Fact]
    public async Task Exits_share_the_fate_of_an_entry_that_fills_at_once_is_cancelled_or_is_refused()
    {
        await using var rig = await Rig.StartAsync();
        await rig.Alice.CancelAsync((await rig.Alice.PlaceAllAsync(Bracket(Buy(1, 2950)), "normalTpsl"))[0].Oid());
        Assert.Equal("canceled", await rig.Alice.StatusAsync(Cloid));
        Assert.Equal(3, (await rig.Alice.PlaceAllAsync(Bracket(Buy(1, 2950, "Ioc")), "normalTpsl")).Each("error").Length);
        Assert.Empty(await rig.Alice.OpenOrdersAsync());

        await rig.Bob.PlaceAsync(Sell(1, 2950));

        Assert.Equal("waitingForTrigger", (await rig.Alice.PlaceAllAsync(Bracket(Buy(1, 2950, "Ioc")), "normalTpsl")).Text("2"));
    }

    [Fact]
    public async Task An_exit_that_is_not_reduce_only_refuses_its_whole_group()
    {
        await using var rig = await Rig.StartAsync();

        var statuses = await rig.Alice.PlaceAllAsync([Buy(1, 2950), Sell(1, 2800).Trigger("sl", 2800)], "normalTpsl");

        Assert.Equal(["TP/SL orders must be reduce-only."], statuses.Each("error"));
    }

    [Fact]
    public async Task A_position_exit_of_size_zero_closes_whatever_the_position_has_become()
    {
        await using var rig = await Rig.StartAsync();
        await rig.TradeAsync(1, 3000);
        var statuses = await rig.Alice.PlaceAllAsync([Sell(0, 2800).ReduceOnly().Trigger("sl", 2800)], "positionTpsl");
        await rig.TradeAsync(2, 3000);
        await rig.Carol.PlaceAsync(Buy(5, 2790));

        rig.Server.SetPrice("ETH-USD", 2800);

        Assert.Equal("waitingForTrigger", statuses.Text("0"));
        Assert.Equal(3, (await rig.Alice.FillsAsync()).Number("0.sz"));
        Assert.Null(await rig.Alice.PositionAsync());
    }
}
