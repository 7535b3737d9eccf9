using System.Net.WebSockets;

namespace TradingConnectors.Sandbox.Tests;

public class DydxSocketTests
{
    private const string Book = "v4_orderbook";

    [Fact]
    public async Task All_channels_share_one_counter_which_an_error_may_repeat_and_a_ping_is_ignored()
    {
        await using var rig = await DydxRig.StartAsync();
        using var socket = await rig.ConnectAsync(("v4_block_height", null), (Book, "ETH-USD"), (Book, "ETH-USD"), (Book, "DOGE-USD"), (Book, null));
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));
        await rig.PassAsync();
        await socket.Inner.SendAsync(new { type = "ping" });

        var frames = socket.Greeting.Concat(await socket.AskAsync(new { type = "unsubscribe", channel = Book, id = "ETH-USD" })).ToList();
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));

        Assert.Equal(
            ["connected 0", "subscribed 1", "subscribed 2", "error 3", "error 4", "error 4", "channel_data 5", "channel_data 6", "unsubscribed 7"],
            frames.Select(frame => $"{frame["type"]} {frame["message_id"]}"));
        Assert.Equal("Invalid subscribe message: already subscribed (v4_orderbook-ETH-USD)", frames[3].Text("message"));
        Assert.Single(frames.DistinctBy(frame => frame.Text("connection_id")));
        Assert.Empty(await socket.DrainAsync());
    }

    [Fact]
    public async Task A_batch_waits_a_quarter_of_a_second_and_can_overtake_a_subscription()
    {
        await using var rig = await DydxRig.StartAsync();
        using var socket = await rig.ConnectAsync();
        await socket.AskAsync(new { type = "subscribe", channel = Book, id = "ETH-USD", batched = true });
        var order = await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));
        await rig.Alice.PlaceAsync(rig.Alice.Buy(2, 2900));
        await rig.PassAsync(0.249);
        Assert.Empty(await socket.DrainAsync());

        await rig.PassAsync(0.001);
        Assert.Equal("""[{"bids":[["2900","1"]]},{"bids":[["2900","3"]]}]""", Assert.Single(await socket.DrainAsync())["contents"].ToText());

        await rig.Alice.CancelAsync(order);
        var frames = await socket.AskAsync(new { type = "subscribe", channel = "v4_markets" });
        Assert.Equal(["channel_batch_data 4", "subscribed 3"], frames.Select(frame => $"{frame["type"]} {frame["message_id"]}"));
    }

    [Fact]
    public async Task The_stream_shows_a_crossed_book_for_a_moment_and_a_snapshot_never()
    {
        await using var rig = await DydxRig.StartAsync();
        await rig.Bob.PlaceAsync(rig.Bob.Sell(1, 3000));
        using var socket = await rig.ConnectAsync((Book, "ETH-USD"));

        await rig.Alice.PlaceAsync(rig.Alice.Buy(3, 3001));

        Assert.Equal("""{"bids":[],"asks":[{"price":"3000","size":"1"}]}""", socket.Greeting[1]["contents"].ToText());
        Assert.Equal(["""{"bids":[["3001","2"]]}""", """{"asks":[["3000","0"]]}"""], (await socket.DrainAsync()).Select(frame => frame["contents"].ToText()));
        Assert.Equal("""{"bids":[{"price":"3001","size":"2"}],"asks":[]}""", (await rig.GetAsync("orderbooks/perpetualMarket/ETH-USD")).ToText());
    }

    [Fact]
    public async Task A_book_kept_from_the_updates_of_the_simulated_market_equals_the_snapshot()
    {
        await using var rig = await DydxRig.StartAsync(options => options.SimulatedMarket = true);
        using var socket = await rig.ConnectAsync((Book, "BTC-USD"));
        static Dictionary<string, string> Levels(JsonNode? book) => book!["asks"]!.AsArray().ToDictionary(level => level.Text("price"), level => level.Text("size"));
        var asks = Levels(socket.Greeting[1]["contents"]);

        await rig.PassAsync(20);

        (await socket.DrainAsync("asks")).ForEach(level => asks[level.Text("0")] = level.Text("1"));
        Assert.Equal(Levels(await rig.GetAsync("orderbooks/perpetualMarket/BTC-USD")), asks.Where(level => level.Value != "0").ToDictionary());
        Assert.Equal(10, asks.Count(level => level.Value != "0"));
    }

    [Fact]
    public async Task A_subaccount_that_was_never_funded_has_an_empty_snapshot()
    {
        await using var rig = await DydxRig.StartAsync();

        using var socket = await rig.ConnectAsync(("v4_subaccounts", $"{rig.Alice.Address}/1"));

        Assert.Equal("{}", socket.Greeting[1]["contents"].ToText());
    }

    [Theory]
    [InlineData("""{"type":"subscribe","channel":"v4_markets"}""", "Too many subscribe attempts")]
    [InlineData("not JSON", "Too many invalid messages")]
    [InlineData("""{"type":"order"}""", "Too many invalid messages")]
    public async Task The_third_in_a_second_closes_the_socket_for_a_violation_of_policy(string message, string words)
    {
        await using var rig = await DydxRig.StartAsync(options => options.RateLimits = true);
        using var socket = await rig.ConnectAsync();
        await socket.AskAsync(message);
        await socket.AskAsync(message);
        await rig.PassAsync();
        await socket.AskAsync(message);
        await socket.AskAsync(message);
        Assert.Equal(WebSocketState.Open, socket.Inner.Socket.State);

        await socket.Inner.SendAsync(message);

        Assert.StartsWith(words, (await socket.Inner.ReceiveAsync()).Text("message"));
        Assert.Null(await socket.Inner.ReceiveAsync());
        Assert.Equal(WebSocketCloseStatus.PolicyViolation, socket.Inner.Socket.CloseStatus);
    }

    [Fact]
    public async Task A_connection_follows_at_most_256_subaccounts()
    {
        await using var rig = await DydxRig.StartAsync();

        using var socket = await rig.ConnectAsync([.. Enumerable.Range(0, 257).Select(number => ("v4_subaccounts", (string?)$"{rig.Alice.Address}/{number}"))]);

        Assert.Equal("subscribed", socket.Greeting[^2].Text("type"));
        Assert.Equal("Per-connection subscription limit reached for v4_subaccounts (limit=256).", socket.Greeting[^1].Text("message"));
    }

    [Fact]
    public async Task An_oversized_message_a_drop_and_a_stop_each_end_a_socket_in_their_own_way()
    {
        await using var rig = await DydxRig.StartAsync();
        using var oversized = await rig.ConnectAsync();
        await oversized.Inner.SendAsync(new string(' ', (1024 * 1024) + 1));
        Assert.Null(await oversized.Inner.ReceiveAsync());
        Assert.Equal(WebSocketCloseStatus.MessageTooBig, oversized.Inner.Socket.CloseStatus);

        using var dropped = await rig.ConnectAsync();
        rig.Server.Dydx.DropSockets();
        await dropped.Inner.AssertCutAsync();

        using var stopped = await rig.ConnectAsync();
        var stopping = rig.Server.DisposeAsync();
        Assert.Null(await stopped.Inner.ReceiveAsync());
        Assert.Equal(1012, (int?)stopped.Inner.Socket.CloseStatus);
        await stopping;
    }
}
