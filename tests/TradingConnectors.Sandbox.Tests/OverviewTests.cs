namespace TradingConnectors.Sandbox.Tests;

/// <summary>The requests and feeds that cover many markets, dexes or orders at once.</summary>
public class OverviewTests
{
    [Fact]
    public async Task Contexts_are_pushed_for_a_dex_for_all_dexes_and_for_spot()
    {
        await using var rig = await Rig.StartAsync();

        using var socket = await rig.ConnectAsync(new { type = "assetCtxs", dex = "xyz" }, new { type = "allDexsAssetCtxs" }, new { type = "spotAssetCtxs" });

        var data = socket.Greeting.ToLookup(frame => frame.Text("channel"), frame => frame["data"]);
        Assert.Equal(("xyz", 400m), (data["assetCtxs"].Single().Text("dex"), data["assetCtxs"].Single().Number("ctxs.0.markPx")));
        Assert.Equal(["", "xyz"], data["allDexsAssetCtxs"].Single().At("ctxs").Each("0"));
        Assert.Equal(["60000.0", "3000.0", "150.0"], data["allDexsAssetCtxs"].Single().At("ctxs.0.1").Each("markPx"));
        Assert.Equal(["PURR/USDC"], data["spotAssetCtxs"].Single().Each("coin"));
    }

    [Fact]
    public async Task Positions_on_all_dexes_and_the_order_history_are_pushed()
    {
        await using var rig = await Rig.StartAsync();
        await rig.TradeAsync(1, 400, Tsla);
        using var socket = await rig.ConnectAsync(new { type = "allDexsClearinghouseState", user = rig.Alice.Address }, new { type = "userHistoricalOrders", user = rig.Alice.Address });

        await rig.Alice.PlaceAsync(Buy(1, 2900).Named());

        Assert.Equal("xyz:TSLA", socket.Greeting[1].Text("data.clearinghouseStates.1.1.assetPositions.0.position.coin"));
        Assert.Equal(["open", "filled"], socket.Greeting[3].At("data.orderHistory").Each("status"));
        Assert.Equal([Cloid], (await socket.DrainAsync("userHistoricalOrders")).Single().At("orderHistory").Each("order.cloid"));
    }

    [Fact]
    public async Task The_next_funding_is_predicted_and_no_market_is_at_its_cap()
    {
        await using var rig = await Rig.StartAsync();

        var predicted = await rig.InfoAsync(new { type = "predictedFundings" });

        Assert.Equal(["BTC", "ETH", "SOL"], predicted.Each("0"));
        Assert.Equal($$"""[["HlPerp",{"fundingRate":"0.0000125","nextFundingTime":{{rig.Now + 1_800_000}},"fundingIntervalHours":1}]]""", predicted.At("0.1").ToText());
        Assert.Equal("[]", (await rig.InfoAsync(new { type = "perpsAtOpenInterestCap" })).ToText());
    }
}
