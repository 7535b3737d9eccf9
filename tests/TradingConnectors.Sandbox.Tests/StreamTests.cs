namespace TradingConnectors.Sandbox.Tests;

public class StreamTests
{
    private static readonly object EthBook = new { type = "l2Book", coin = "ETH" };

    [Fact]
    public async Task A_subscription_is_echoed_with_its_defaults_and_cannot_be_repeated()
    {
        await using var rig = await Rig.StartAsync();
        using var socket = await rig.ConnectAsync(EthBook);
        async Task<string> Ask(string method, object subscription) => (await socket.AskAsync(new { method, subscription })).Single()["data"]!.ToString();

        Assert.Equal("""{"type":"l2Book","coin":"ETH","nSigFigs":null,"mantissa":null}""", socket.Greeting[0].At("data.subscription").ToText());
        Assert.StartsWith("Already subscribed: {", await Ask("subscribe", new { coin = "ETH", nSigFigs = (int?)null, type = "l2Book" }));
        Assert.Contains("unsubscribe", await Ask("unsubscribe", EthBook));
        Assert.StartsWith("Already unsubscribed: {", await Ask("unsubscribe", EthBook));
        Assert.StartsWith("Invalid subscription {", await Ask("subscribe", new { type = "l2Book", coin = "DOGE" }));
        Assert.StartsWith("Error parsing JSON into valid websocket request: ", await Ask("subscribe", new { type = "userOrders", user = rig.Alice.Address }));
        rig.Pass(6);
        Assert.Empty(await socket.DrainAsync());
    }

    [Fact]
    public async Task The_fast_book_ends_only_with_an_unsubscribe_that_repeats_the_flag()
    {
        await using var rig = await Rig.StartAsync();
        var fast = new { type = "l2Book", coin = "ETH", fast = true };
        using var socket = await rig.ConnectAsync(fast);

        Assert.StartsWith("Already unsubscribed", (await socket.AskAsync(new { method = "unsubscribe", subscription = EthBook })).Single().Text("data"));
        Assert.Equal("unsubscribe", (await socket.AskAsync(new { method = "unsubscribe", subscription = fast })).Single().Text("data.method"));
    }

    [Theory]
    [InlineData(250, false, 5000, 20)]
    [InlineData(10, false, 5000, 20)]
    [InlineData(250, true, 500, 5)]
    [InlineData(10, true, 500, 5)]
    public async Task A_book_is_pushed_whole_at_the_exchanges_pace(int blockMilliseconds, bool fast, int pause, int depth)
    {
        await using var rig = await Rig.StartAsync(options => options.BlockInterval = TimeSpan.FromMilliseconds(blockMilliseconds));
        using var socket = await rig.ConnectAsync(new { type = "l2Book", coin = "ETH", fast });
        await rig.Alice.PlaceAllAsync([.. Enumerable.Range(0, 25).Select(level => Buy(1, 2900 - level)), Buy(2, 2900)]);
        rig.Clock.Advance(TimeSpan.FromMilliseconds(pause - 1));
        Assert.Empty(await socket.DrainAsync());

        rig.Clock.Advance(TimeSpan.FromMilliseconds(1));

        var book = (await socket.DrainAsync("l2Book")).Single();
        var bids = book.At("levels.0")!.AsArray();
        Assert.Equal(fast, book["fast"] is not null);
        Assert.Equal((depth, """{"px":"2900.0","sz":"3.0","n":2}"""), (bids.Count, bids[0].ToText()));
    }

    [Fact]
    public async Task A_book_can_be_merged_to_fewer_figures_away_from_the_spread()
    {
        await using var rig = await Rig.StartAsync();
        await rig.Alice.PlaceAllAsync([Buy(1, 2999), Buy(1, 2991), Buy(1, 2989), Sell(1, 3001)]);

        var levels = (await rig.InfoAsync(new { type = "l2Book", coin = "ETH", nSigFigs = 3 })).At("levels");

        Assert.Equal("""[[{"px":"2990.0","sz":"2.0","n":2},{"px":"2980.0","sz":"1.0","n":1}],[{"px":"3010.0","sz":"1.0","n":1}]]""", levels.ToText());
    }

    [Fact]
    public async Task A_trade_reaches_the_market_feeds_and_only_its_own_accounts()
    {
        await using var rig = await Rig.StartAsync();
        using var market = await rig.ConnectAsync(new { type = "trades", coin = "ETH" }, new { type = "bbo", coin = "ETH" }, new { type = "candle", coin = "ETH", interval = "1m" });
        using var bob = await rig.ConnectAsync(new { type = "orderUpdates", user = rig.Bob.Address }, new { type = "userEvents", user = rig.Bob.Address });
        using var carol = await rig.ConnectAsync(new { type = "orderUpdates", user = rig.Carol.Address }, new { type = "trades", coin = "BTC" });

        await rig.TradeAsync(1, 3000);

        var (seen, own) = (await market.DrainAsync(), await bob.DrainAsync());
        Assert.Equal(["bbo", "trades", "bbo", "candle"], seen.Select(frame => frame.Text("channel")));
        Assert.Equal(("B", rig.Alice.Address), (seen[1].Text("data.0.side"), seen[1].Text("data.0.users.0")));
        Assert.Equal(("open", "filled", "A"), (own[0].Text("data.0.status"), own[1].Text("data.0.status"), own[2].Text("data.fills.0.side")));
        Assert.Empty(await carol.DrainAsync());
    }

    [Fact]
    public async Task The_fills_feed_begins_with_a_snapshot_of_earlier_fills()
    {
        await using var rig = await Rig.StartAsync();
        await rig.TradeAsync(1, 3000);
        using var socket = await rig.ConnectAsync(new { type = "userFills", user = "0x" + rig.Alice.Address[2..].ToUpperInvariant() });

        await rig.TradeAsync(2, 3000);

        var (snapshot, next) = (socket.Greeting[1]["data"], (await socket.DrainAsync("userFills")).Single());
        Assert.Equal(("true", "1.0", rig.Alice.Address), (snapshot.Text("isSnapshot"), snapshot.Text("fills.0.sz"), snapshot.Text("user")));
        Assert.Equal(["2.0"], next.At("fills").Each("sz"));
        Assert.Null(next["isSnapshot"]);
    }

    [Theory]
    [InlineData("clearinghouseState", "ETH", "clearinghouseState", "clearinghouseState.withdrawable", "1000000.0")]
    [InlineData("openOrders", "ETH", "openOrders", "orders.0.coin", "PURR/USDC")]
    [InlineData("spotState", "ETH", "spotState", "spotState.balances.0.hold", "10.0")]
    [InlineData("allMids", "ETH", "allMids", "mids.SOL", "150.0")]
    [InlineData("activeAssetCtx", "BTC", "activeAssetCtx", "ctx.oraclePx", "60000.0")]
    [InlineData("activeAssetCtx", "PURR/USDC", "activeSpotAssetCtx", "ctx.markPx", "0.2")]
    [InlineData("activeAssetData", "SOL", "activeAssetData", "leverage.value", "20")]
    [InlineData("twapStates", "ETH", "twapStates", "states", "[]")]
    public async Task A_state_is_sent_at_once_and_again_later(string type, string coin, string channel, string path, string value)
    {
        await using var rig = await Rig.StartAsync();
        await rig.Alice.PlaceAsync(Buy(100, 0.1m, asset: Purr));
        using var socket = await rig.ConnectAsync(new { type, coin, user = rig.Alice.Address });

        rig.Pass(0.5);

        Assert.Equal(value, socket.Greeting[1].Text($"data.{path}"));
        Assert.Equal(value, (await socket.DrainAsync(channel)).Single().Text(path));
    }

    [Fact]
    public async Task A_post_is_answered_under_its_id_after_the_events_it_caused()
    {
        await using var rig = await Rig.StartAsync();
        using var socket = await rig.ConnectAsync(new { type = "orderUpdates", user = rig.Alice.Address });
        var order = rig.Alice.Sign(new { type = "order", orders = new[] { Buy(1, 2900) }, grouping = "na" });
        Task<List<JsonNode>> Post(int id, string type, object payload) => socket.AskAsync(new { method = "post", id, request = new { type, payload } });

        var placed = await Post(1, "action", order);
        var asked = (await Post(2, "info", new { type = "allMids" })).Single().At("data.response");
        var broken = (await Post(3, "info", new { type = "nonsense" })).Single().At("data");

        Assert.Equal(["orderUpdates", "post"], placed.Select(frame => frame.Text("channel")));
        Assert.Equal(placed[0].Number("data.0.order.oid"), placed[1].At("data.response.payload")!.FirstStatus().Oid());
        Assert.Equal(("info", "allMids", "3000.0"), (asked.Text("type"), asked.Text("payload.type"), asked.Text("payload.data.ETH")));
        Assert.Equal("""{"id":3,"response":{"type":"error","payload":"422 Unprocessable Entity"}}""", broken.ToText());
    }

    [Fact]
    public async Task A_connection_that_is_sent_nothing_for_a_minute_is_dropped()
    {
        await using var rig = await Rig.StartAsync();
        using var quiet = await rig.ConnectAsync();
        using var pinging = await rig.ConnectAsync();

        rig.Pass(59);
        await pinging.DrainAsync();
        rig.Pass(1);

        await quiet.AssertCutAsync();
        Assert.Empty(await pinging.DrainAsync());
    }

    [Fact]
    public async Task Sockets_can_be_cut_on_purpose_and_are_cut_by_disposal()
    {
        await using var rig = await Rig.StartAsync();
        using var first = await rig.ConnectAsync();

        rig.Server.Hyperliquid.DropSockets();
        await first.AssertCutAsync();
        using var second = await rig.ConnectAsync();
        await rig.Server.DisposeAsync();

        await second.AssertCutAsync();
    }
}
