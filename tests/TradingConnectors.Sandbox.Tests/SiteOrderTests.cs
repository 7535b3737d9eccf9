namespace TradingConnectors.Sandbox.Tests;

public class SiteOrderTests
{
    [Fact]
    public async Task A_stop_on_the_whole_position_has_no_size_and_closes_what_is_held_when_it_fires()
    {
        await using var rig = await Rig.StartAsync();
        await rig.TradeAsync(1, 3000);
        var oid = rig.Server.Hyperliquid.PlacePositionStop(rig.Alice.Address, "ETH-USD", 2900);
        var listed = (await rig.Alice.OpenOrdersAsync()).Single();
        await rig.TradeAsync(2, 3000);
        await rig.Bob.PlaceAsync(Buy(5, 2890));

        rig.Server.Hyperliquid.SetPrice("ETH-USD", 2900);

        Assert.Equal(("0.0", "true", "2900.0"), (listed.Text("origSz"), listed.Text("isPositionTpsl"), listed.Text("triggerPx")));
        Assert.Equal("filled", await rig.Alice.StatusAsync(oid));
        Assert.Null(await rig.Alice.PositionAsync());
    }

    [Fact]
    public async Task A_trailing_stop_has_no_trigger_price_until_it_is_activated_and_then_follows_the_best_mark()
    {
        await using var rig = await Rig.StartAsync();
        await rig.TradeAsync(1, 3000);
        await rig.Bob.PlaceAsync(Buy(5, 2950));
        var oid = rig.Server.Hyperliquid.PlaceTrailingStop(rig.Alice.Address, "ETH-USD", 0.02m, activationPrice: 3100);
        async Task<JsonNode> AfterAsync(decimal price)
        {
            rig.Server.Hyperliquid.SetPrice("ETH-USD", price);
            return (await rig.Alice.OpenOrdersAsync()).Single()!;
        }

        var waiting = await AfterAsync(2800);
        Assert.Equal(("true", "0.0", "Trailing Stop Market"), (waiting.Text("isTrigger"), waiting.Text("triggerPx"), waiting.Text("orderType")));
        Assert.Equal(3136, (await AfterAsync(3200)).Number("triggerPx"));
        Assert.Equal("Activation above 3100, retracement 2%, best 3200", (await AfterAsync(3150)).Text("triggerCondition"));

        rig.Server.Hyperliquid.SetPrice("ETH-USD", 3136);
        Assert.Equal("filled", await rig.Alice.StatusAsync(oid));
    }

    [Fact]
    public async Task A_twap_waits_for_its_trigger_and_is_stopped_at_its_stop_price()
    {
        await using var rig = await Rig.StartAsync();
        await rig.Bob.PlaceAsync(Sell(5, 3050));
        var id = rig.Server.Hyperliquid.PlaceTwap(rig.Alice.Address, "ETH-USD", 1, TimeSpan.FromMinutes(5), triggerPrice: 3050, stopPrice: 3100);
        rig.Pass(600);
        Assert.Null(await rig.Alice.PositionAsync());

        rig.Server.Hyperliquid.SetPrice("ETH-USD", 3050);
        rig.Pass(31);
        using var socket = await rig.ConnectAsync(new { type = "twapStates", user = rig.Alice.Address });
        rig.Server.Hyperliquid.SetPrice("ETH-USD", 3100);

        Assert.Equal((id, 0.2m), (socket.Greeting[1].Number("data.states.0.0"), socket.Greeting[1].Number("data.states.0.1.executedSz")));
        Assert.Equal(["stopped", "activated", "waitingForTrigger"], (await rig.Alice.InfoAsync("twapHistory")).Each("status.status"));
    }

    [Fact]
    public async Task An_order_that_the_site_could_not_place_is_refused_with_its_cause()
    {
        await using var rig = await Rig.StartAsync();
        var (site, alice) = (rig.Server.Hyperliquid, rig.Alice.Address);
        Assert.Contains("no position", Assert.Throws<InvalidOperationException>(() => site.PlacePositionStop(alice, "ETH-USD", 2900)).Message);
        await rig.TradeAsync(1, 3000);

        Assert.Contains("Invalid TP/SL price", Assert.Throws<InvalidOperationException>(() => site.PlacePositionStop(alice, "ETH-USD", 3100)).Message);
        Assert.Contains("no account", Assert.Throws<ArgumentException>(() => site.PlacePositionStop("0x12", "ETH-USD", 2900)).Message);
        Assert.Contains("retracement", Assert.Throws<ArgumentException>(() => site.PlaceTrailingStop(alice, "ETH-USD", 2, null)).Message);
        Assert.Contains("duration", Assert.Throws<InvalidOperationException>(() => site.PlaceTwap(alice, "ETH-USD", 1, TimeSpan.FromMinutes(1), null, null)).Message);
    }
}
