using System.Text.Json;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>Compares the sandbox's answers with recordings of the exchange's, by keys and by the types of their values.</summary>
public class RecordedShapeTests
{
    private static readonly RecordedShapes Shapes = new("hyperliquid")
    {
        Additions = ["nRequestsSurplus", "cloid", "collateralToken"],
        Nullables = { ["cloid"] = JsonValueKind.String, ["tif"] = JsonValueKind.String, ["nSamples"] = JsonValueKind.Number },
    };

    [Theory]
    [InlineData("info-meta", "meta")]
    [InlineData("info-meta-testnet", "meta")]
    [InlineData("info-meta-and-asset-ctxs", "metaAndAssetCtxs")]
    [InlineData("info-meta-and-asset-ctxs-xyz", "metaAndAssetCtxs", """{"dex":"xyz"}""")]
    [InlineData("info-perp-dexs", "perpDexs")]
    [InlineData("info-spot-meta", "spotMeta")]
    [InlineData("info-spot-meta-and-asset-ctxs", "spotMetaAndAssetCtxs")]
    [InlineData("info-order-status-filled-buy", "orderStatus", $$"""{"oid":"{{Cloid}}"}""")]
    [InlineData("info-order-status-unknown", "orderStatus", """{"oid":1}""")]
    [InlineData("info-historical-orders", "historicalOrders")]
    [InlineData("info-frontend-open-orders-tpsl-2023", "frontendOpenOrders")]
    [InlineData("info-user-fills-by-time", "userFillsByTime", """{"startTime":0}""")]
    [InlineData("info-user-fills-mixed", "userFills")]
    [InlineData("info-clearinghouse-state-empty", "clearinghouseState", """{"dex":"xyz"}""")]
    [InlineData("info-clearinghouse-state-isolated", "clearinghouseState")]
    [InlineData("info-spot-clearinghouse-state", "spotClearinghouseState")]
    [InlineData("info-active-asset-data", "activeAssetData", """{"coin":"BTC"}""")]
    [InlineData("info-l2-book-2023", "l2Book", """{"coin":"ETH"}""")]
    [InlineData("info-candle-snapshot-2023", "candleSnapshot", """{"req":{"coin":"ETH","interval":"1h","startTime":0}}""")]
    [InlineData("info-funding-history-2023", "fundingHistory", """{"coin":"ETH","startTime":0}""")]
    [InlineData("info-user-funding", "userFunding", """{"startTime":0}""")]
    [InlineData("info-ledger-updates", "userNonFundingLedgerUpdates", """{"startTime":0}""")]
    [InlineData("info-user-rate-limit", "userRateLimit")]
    [InlineData("info-user-role", "userRole")]
    [InlineData("info-extra-agents", "extraAgents")]
    public async Task An_info_answer_has_the_recorded_shape(string file, string type, string arguments = "{}")
    {
        await using var rig = await Rig.StartAsync(options => (options.SimulatedMarket, options.BlockInterval, options.Accounts[0]) = (true, TimeSpan.FromMinutes(31), new() { ApiWallets = 1 }));
        await rig.Alice.SetLeverageAsync(2, isCross: false);
        await rig.Alice.PlaceAllAsync([Buy(1, 3100, "FrontendMarket").Named(), Buy(100, 0.21m, "Ioc", Purr)]);
        await rig.Alice.PlaceAllAsync([Buy(1, 2000), Sell(1, 1800).ReduceOnly().Trigger("sl", 1900)], "normalTpsl");
        rig.Pass(31 * 60);

        AssertShape(file, await rig.Alice.InfoAsync(type, JsonNode.Parse(arguments)));
    }

    [Fact]
    public async Task The_answers_to_actions_have_the_recorded_shapes()
    {
        await using var rig = await Rig.StartAsync();
        Task<JsonNode> Place(JsonObject order) => rig.Alice.ActAsync(new { type = "order", orders = new[] { order }, grouping = "na" });
        var resting = await Place(Buy(1, 2900));
        var cancel = new { type = "cancel", cancels = new[] { new { a = Eth, o = resting.FirstStatus().Oid() } } };
        var cancelByCloid = new { type = "cancelByCloid", cancels = new[] { new { asset = Eth, cloid = Cloid } } };

        AssertShape("exchange-order-resting", resting);
        AssertShape("exchange-order-resting-cloid", await Place(Buy(1, 2900).Named()));
        AssertShape("exchange-order-error-min-value", await Place(Buy(0.001m, 2900)));
        AssertShape("exchange-error-cloid-without-0x", await Place(Buy(1, 2900).Named(Cloid[2..])));
        AssertShape("exchange-error-unknown-signer", await rig.Stranger().NoopAsync());
        AssertShape("exchange-cancel-success", await rig.Alice.ActAsync(cancel));
        AssertShape("exchange-cancel-error-repeated", await rig.Alice.ActAsync(cancel));
        AssertShape("exchange-cancel-by-cloid-success", await rig.Alice.ActAsync(cancelByCloid));
        AssertShape("exchange-cancel-by-cloid-error", await rig.Alice.ActAsync(cancelByCloid));
        AssertShape("exchange-default-ok", await rig.Alice.SetLeverageAsync(3, isCross: true));
    }

    [Fact]
    public async Task Frames_have_the_recorded_shapes()
    {
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = new() { Balance = 160 });
        await rig.TradeAsync(1, 3000);
        using var socket = await rig.ConnectAsync(
            new { type = "l2Book", coin = "ETH" },
            new { type = "bbo", coin = "ETH" },
            new { type = "trades", coin = "ETH" },
            new { type = "candle", coin = "ETH", interval = "1d" },
            new { type = "allMids" },
            new { type = "allDexsAssetCtxs" },
            new { type = "orderUpdates", user = rig.Bob.Address },
            new { type = "userEvents", user = rig.Bob.Address });

        await rig.TradeAsync(100, 0.2m, Purr);
        await rig.Bob.PlaceAllAsync([Buy(2, 2890).Named(), Sell(1, 3000)]);
        rig.Server.SetPrice("ETH-USD", 2890);
        rig.Pass(5);

        var frames = (await socket.DrainAsync()).ToLookup(frame => frame.Text("channel"));
        AssertShape("ws-ack-l2-book", socket.Greeting[0]);
        AssertShape("ws-l2-book", frames["l2Book"].Last());
        AssertShape("ws-bbo", frames["bbo"].Last());
        AssertShape("ws-trades", frames["trades"].Last());
        AssertShape("ws-candle", frames["candle"].Last());
        AssertShape("ws-order-updates", frames["orderUpdates"].First());
        AssertShape("ws-user-fill-spot", frames["user"].First());
        AssertShape("ws-user-fill-liquidation", frames["user"].Last());
        AssertShape("ws-all-dexs-asset-ctxs", frames["allDexsAssetCtxs"].Last());
        AssertShape("ws-all-mids", frames["allMids"].Last(), isMap: true);
        AssertShape("info-all-mids", await rig.InfoAsync(new { type = "allMids" }), isMap: true);
    }

    private static void AssertShape(string file, JsonNode? answer, bool isMap = false) => Shapes.AssertSame(file, answer, isMap);
}
