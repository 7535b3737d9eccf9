using System.Text.Json;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>Compares the sandbox's answers with recordings of the indexer's, by keys and by the types of their values.</summary>
public class DydxRecordedShapeTests
{
    private static readonly RecordedShapes Shapes = new("dydx")
    {
        Additions = ["orderRouterAddress", "defaultFundingRate1H", "affiliateRevShare"],
        Nullables = { ["exitPrice"] = JsonValueKind.String },
    };

    [Theory]
    [InlineData("rest-2025/height", "height")]
    [InlineData("rest-2025/time", "time")]
    [InlineData("rest-2025/markets", "perpetualMarkets")]
    [InlineData("rest-2025/orderbook", "orderbooks/perpetualMarket/ETH-USD")]
    [InlineData("rest-2025/trades", "trades/perpetualMarket/ETH-USD")]
    [InlineData("rest-2025/candles", "candles/perpetualMarkets/ETH-USD?resolution=1MIN")]
    [InlineData("rest-2025/historical-funding", "historicalFunding/ETH-USD")]
    [InlineData("rest-2025/orders", "orders?address={0}&subaccountNumber=0")]
    [InlineData("rest-2025/fills", "fills?address={0}&subaccountNumber=0")]
    [InlineData("rest-2024/order", "orders/{1}")]
    [InlineData("rest-2024/addresses", "addresses/{0}")]
    [InlineData("rest-2024/subaccount", "addresses/{0}/subaccountNumber/0")]
    [InlineData("rest-2024/asset-positions", "assetPositions?address={0}&subaccountNumber=0")]
    [InlineData("rest-2024/perpetual-positions", "perpetualPositions?address={0}&subaccountNumber=0")]
    public async Task An_answer_has_the_recorded_shape(string file, string path)
    {
        await using var rig = await DydxRig.StartAsync(options => (options.SimulatedMarket, options.BlockInterval) = (true, TimeSpan.FromMinutes(31)));
        var order = await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 3100).Immediate());
        await rig.PassAsync(31 * 60);

        Shapes.AssertSame(file, await rig.GetAsync(string.Format(null, path, rig.Alice.Address, order.Uuid())));
    }

    [Fact]
    public async Task Public_frames_have_the_recorded_shapes()
    {
        await using var rig = await DydxRig.StartAsync(options => options.SimulatedMarket = true);
        await rig.PassAsync();
        using var socket = await rig.ConnectAsync(("v4_block_height", null), ("v4_orderbook", "ETH-USD"), ("v4_candles", "ETH-USD/1MIN"), ("v4_markets", null), ("v4_trades", "ETH-USD"), ("v4_trades", "X"));
        using var batched = await rig.ConnectAsync();
        await batched.AskAsync(new { type = "subscribe", channel = "v4_orderbook", id = "ETH-USD", batched = true });

        await rig.PassAsync(5);
        await rig.PassAsync(0.25);

        var frames = (await socket.DrainAsync()).ToLookup(frame => frame.Text("channel"));
        string[] greetings = ["connected", "height-subscribed", "orderbook-subscribed", "candles-subscribed", "markets-subscribed"];
        AssertFrames(greetings, socket.Greeting);
        Shapes.AssertSame("ws/error", socket.Greeting[^1]);
        Shapes.AssertSame("ws/height-update", frames["v4_block_height"].First());
        Shapes.AssertSame("ws/orderbook-update", frames["v4_orderbook"].First(frame => frame.At("contents.bids") is not null));
        Shapes.AssertSame("ws/candles-update", frames["v4_candles"].First());
        Shapes.AssertSame("ws/markets-oracle-1", frames["v4_markets"].First());
        Shapes.AssertSame("ws/trades-update", frames["v4_trades"].First());
        Shapes.AssertSame("ws/orderbook-batch", (await batched.DrainAsync())[0]);
        Shapes.AssertSame("ws/unsubscribed", (await socket.AskAsync(new { type = "unsubscribe", channel = "v4_trades", id = "ETH-USD" }))[0]);
    }

    [Fact]
    public async Task Subaccount_frames_have_the_recorded_shapes()
    {
        await using var rig = await DydxRig.StartAsync();
        var alice = rig.Alice;
        using var socket = await rig.ConnectAsync(alice.Topic);
        async Task AssertNext(params string[] files)
        {
            var frames = (await socket.DrainAsync()).FindAll(frame => frame.At("contents.orders") is not null);
            Assert.Equal(files.Length, frames.Count);
            AssertFrames(files, frames);
        }

        await rig.Bob.PlaceAsync(rig.Bob.Sell(1, 3000));
        await alice.PlaceAsync(alice.Buy(2, 3000).Immediate());
        var longTerm = await alice.PlaceAsync(alice.Buy(1, 2900).LongTerm());
        await rig.PassAsync();
        await AssertNext("order-best-effort-opened", "order-best-effort-canceled", "fills-one", "order-long-term-open");

        await alice.CancelAsync(longTerm);
        await alice.CancelAsync(alice.Buy(1, 2900));
        await rig.PassAsync();
        await AssertNext("order-expired", "order-long-term-canceled");

        await alice.PlaceAsync(alice.Buy(2, 2900));
        await rig.Bob.PlaceAsync(rig.Bob.Sell(1, 2900));
        await rig.PassAsync();
        using var late = await rig.ConnectAsync(alice.Topic);
        Shapes.AssertSame("ws/subaccount-subscribed-2", late.Greeting[1]);
    }

    // Not Assert.All, which turns the skip for absent recordings into a failure.
    private static void AssertFrames(string[] files, List<JsonNode> frames)
    {
        foreach (var (file, frame) in files.Zip(frames))
        {
            Shapes.AssertSame($"ws/{file}", frame);
        }
    }
}
