using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Tests;

public sealed class StreamFaultTests
{
    // The prices of two orders as their news arrives: at once, and in the next five seconds.
    public static TheoryData<Fault, string, string> Mishaps => new()
    {
        { Fault.DroppedMessage, "2800", "" },
        { Fault.ReorderedMessage, "2800", "2900" },
        { Fault.RepeatedMessage, "2900 2800", "2900" },
    };

    [Theory]
    [MemberData(nameof(Mishaps))]
    public async Task Hyperliquid_drops_reorders_and_repeats_an_accounts_news(Fault fault, string atOnce, string later)
    {
        await using var rig = await Rig.StartAsync();
        using var socket = await rig.ConnectAsync(new { type = "orderUpdates", user = rig.Alice.Address }, new { type = "bbo", coin = "ETH" });
        async Task<string> PricesAsync() => string.Join(' ', (await socket.DrainAsync("orderUpdates")).Select(data => (int)data.Number("0.order.limitPx")));
        rig.Server.Faults.ArmOnce(fault);

        await rig.Bob.PlaceAsync(Sell(1, 3100));
        await rig.Alice.PlaceAsync(Buy(1, 2900));
        await rig.Alice.PlaceAsync(Buy(1, 2800));

        Assert.Equal(atOnce, await PricesAsync());
        rig.Pass(5);
        Assert.Equal(later, await PricesAsync());
    }

    [Theory]
    [MemberData(nameof(Mishaps))]
    public async Task Dydx_drops_reorders_and_repeats_an_accounts_news_and_its_message_ids_do_not_show_it(Fault fault, string atOnce, string later)
    {
        await using var rig = await DydxRig.StartAsync();
        using var socket = await rig.ConnectAsync(rig.Alice.Topic, ("v4_block_height", null));
        static string Prices(List<JsonNode> frames) =>
            string.Join(' ', frames.Where(frame => frame.Text("channel") == "v4_subaccounts").Select(frame => frame.Text("contents.orders.0.price")));
        rig.Server.Faults.ArmOnce(fault);

        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900).Changed(order => order.GoodTilBlock += 10));
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2800).Changed(order => order.GoodTilBlock += 10));
        var first = await socket.DrainAsync();
        await rig.PassAsync(5);
        var second = await socket.DrainAsync();

        Assert.Equal((atOnce, later), (Prices(first), Prices(second)));
        var ids = socket.Greeting.Concat(first).Concat(second).Select(frame => (int)frame.Number("message_id")).ToList();
        Assert.Equal(Enumerable.Range(0, ids.Count), ids);
    }

    [Fact]
    public async Task News_that_is_held_back_ends_with_its_subscription()
    {
        await using var rig = await DydxRig.StartAsync();
        var subscription = new { type = "orderUpdates", user = rig.Inner.Alice.Address };
        using var hyperliquid = await rig.Inner.ConnectAsync(subscription);
        using var dydx = await rig.ConnectAsync(rig.Alice.Topic);
        rig.Server.Faults.Arm(Fault.ReorderedMessage, 1);
        await rig.Inner.Alice.PlaceAsync(Buy(1, 2900));
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));

        await hyperliquid.AskAsync(new { method = "unsubscribe", subscription });
        await dydx.AskAsync(new { type = "unsubscribe", channel = rig.Alice.Topic.Channel, id = rig.Alice.Topic.Id });
        await rig.PassAsync(4);

        Assert.Equal(2, rig.Server.Faults.TimesFired(Fault.ReorderedMessage));
        Assert.Empty((await hyperliquid.DrainAsync()).Concat(await dydx.DrainAsync()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_socket_is_cut_without_a_handshake_even_if_it_follows_no_account(bool isDydx)
    {
        await using var rig = await DydxRig.StartAsync();
        using var socket = isDydx ? (await rig.ConnectAsync()).Inner : await rig.Inner.ConnectAsync();
        rig.Server.Faults.ArmOnce(Fault.CutStream);

        await rig.PassAsync();

        await socket.AssertCutAsync();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_silent_socket_delivers_nothing_more_and_is_cut_within_20_seconds(bool isDydx)
    {
        await using var rig = await DydxRig.StartAsync();
        using var socket = isDydx
            ? (await rig.ConnectAsync(rig.Alice.Topic, ("v4_block_height", null))).Inner
            : await rig.Inner.ConnectAsync(new { type = "orderUpdates", user = rig.Inner.Alice.Address }, new { type = "allMids" });
        var next = socket.ReceiveAsync();
        rig.Server.Faults.ArmOnce(Fault.SilentStream);

        await rig.Inner.Alice.PlaceAsync(Buy(1, 2900));
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));
        await socket.SendAsync(new { method = "ping" });
        await rig.PassAsync(4);

        Assert.False(next.IsCompleted);
        await rig.PassAsync(16);
        await Assert.ThrowsAsync<System.Net.WebSockets.WebSocketException>(() => next);
    }
}
