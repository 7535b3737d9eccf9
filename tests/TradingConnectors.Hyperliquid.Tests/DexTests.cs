using System.Text.Json.Nodes;
using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>Markets that the venue has to find out about by itself.</summary>
public sealed class DexTests : ConnectorRig
{
    private const string Empty = """{"marginSummary":{"accountValue":"0","totalMarginUsed":"0"},"assetPositions":[]}""";
    private const string Tokens = """[{"name":"USDC","index":0,"szDecimals":8},{"name":"USDH","index":7,"szDecimals":2}]""";

    public DexTests()
    {
        Exchange.AnswerInfo("perpDexs", """[null,{"name":"abc"},7,{"name":"xyz"}]""");
        Exchange.AnswerInfo("spotMeta", $$"""{"tokens":{{Tokens}},"universe":[]}""");
        Exchange.AnswerInfo("clearinghouseState", Empty, fits: query => query["dex"] is not null);
        Exchange.AnswerInfo("frontendOpenOrders", "[]", fits: query => query["dex"] is not null);
        OnXyz("meta", """{"universe":[{"name":"xyz:OIL","szDecimals":1},{"name":"xyz:GOLD","szDecimals":2,"onlyIsolated":true}],"collateralToken":7}""");
    }

    [Fact]
    public async Task A_dex_that_the_account_is_not_on_costs_no_metadata_and_one_survey()
    {
        await StartAsync();

        Assert.Null(Connector.GetTradingRule("xyz:GOLD-USD"));
        Assert.Equal((1, 2, 0), (Asked("meta"), Asked("frontendOpenOrders"), Asked("userTwapSliceFills")));
    }

    [Fact]
    public async Task A_dex_that_holds_funds_is_followed_from_the_start_under_its_own_collateral()
    {
        OnXyz("clearinghouseState", """{"marginSummary":{"accountValue":"50","totalMarginUsed":"20"},"assetPositions":[{"position":{"coin":"xyz:GOLD","szi":"-2"}}]}""");

        await StartAsync();

        Assert.Equal(new Balance { Asset = "xyz:USDH", Total = 50, Available = 30 }, Connector.GetBalance("xyz:USDH"));
        Assert.Equal(-2, Connector.GetPosition("XYZ:gold-usd").Amount);
        Assert.True(Connector.GetTradingRule("xyz:GOLD-USD")!.IsIsolatedOnly);
    }

    [Fact]
    public async Task An_order_on_a_dex_without_funds_is_found_in_its_turn_and_can_be_cancelled()
    {
        OnXyz("frontendOpenOrders", """[{"coin":"xyz:GOLD","side":"B","limitPx":"10","sz":"2","oid":5}]""");
        await StartAsync();

        Time.Advance(ReconcileInterval);
        await RunUntilAsync(() => Connector.OpenOrders.Count == 1);
        Exchange.AnswerActions("cancel", Execution.DoesNotRun, Statuses("\"success\""));
        Connector.Cancel(Connector.OpenOrders[0].ClientOrderId);
        await UntilAsync(() => Sent("cancel").Count > 0);

        Assert.Contains("""{"a":130001,"o":5}""", Sent("cancel")[0]);
    }

    [Fact]
    public async Task A_misspelt_dex_stops_the_start()
    {
        Options.BuilderDexes = ["XYZ", "xzy"];

        Assert.Contains("BuilderDexes[1] is not the name of a dex", await FailToStartAsync());
    }

    [Theory]
    [InlineData("@3", "USDH/USDC")]
    [InlineData("@4", "@4/UNKNOWN")]
    public async Task A_fill_on_a_spot_market_that_is_newer_than_the_start_is_reported(string coin, string pair)
    {
        await StartAsync();
        var fill = FrameTests.Fill(coin, Time.GetUtcNow().AddSeconds(1).ToUnixTimeMilliseconds());
        Exchange.AnswerInfo("spotMeta", $$"""{"tokens":{{Tokens}},"universe":[{"name":"@3","index":3,"tokens":[7,0]}]}""");
        Exchange.AnswerInfo("userFillsByTime", $"[{fill}]");

        Exchange.Push($$"""{"channel":"user","data":{"fills":[{{fill}}]} }""");
        await RunUntilAsync(() => Events<ExternalFill>().Count > 0);

        Assert.Equal(pair, Assert.Single(Events<ExternalFill>()).TradingPair);
    }

    [Theory]
    [InlineData("default", "PURR 3 3, spot:USDC 70 60, USDC 1000000 1000000")]
    [InlineData("unifiedAccount", "PURR 3 3, USDC 70 60")]
    [InlineData("portfolioMargin", "PURR 3 3, USDC 70 60")]
    public async Task The_account_mode_says_which_balance_is_plain_USDC(string mode, string balances)
    {
        Exchange.AnswerInfo("userAbstraction", $"\"{mode}\"");
        Exchange.AnswerInfo("spotClearinghouseState", """{"balances":[{"coin":"USDC","token":0,"total":"70","hold":"10"},{"coin":"+10"},{"coin":"o458","total":"5","hold":"0"},{"coin":"PURR","token":1,"total":"3","hold":"0"}]}""");

        await StartAsync();

        var actual = Connector.Balances.Select(balance => FormattableString.Invariant($"{balance.Asset} {balance.Total:0} {balance.Available:0}"));
        Assert.Equal(balances, string.Join(", ", actual.Order(StringComparer.OrdinalIgnoreCase)));
    }

    [Fact]
    public async Task A_change_of_the_account_mode_is_read_as_soon_as_the_balances_speak_against_the_old_one()
    {
        await StartAsync();
        Exchange.AnswerInfo("userAbstraction", "\"unifiedAccount\"");
        Exchange.AnswerInfo("clearinghouseState", Empty);
        Exchange.AnswerInfo("spotClearinghouseState", """{"balances":[{"coin":"USDC","token":0,"total":"70","hold":"0"}]}""");

        await ReconnectAsync();

        Assert.Equal(70, Connector.GetBalance("USDC").Total);
    }

    [Theory]
    [Slow]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_dex_that_fails_or_hangs_is_named_holds_up_neither_the_start_nor_a_reconnect_and_is_tried_later(bool hangs)
    {
        (Options.BuilderDexes, Options.RequestLifetime) = (["xyz"], TimeSpan.FromSeconds(60));
        var isBroken = true;
        bool IsHit(JsonNode query) => Volatile.Read(ref isBroken) && (string?)query["dex"] == "xyz";
        Exchange.HangInfo(query => hangs && IsHit(query));
        Array.ForEach(["meta", "clearinghouseState", "frontendOpenOrders"], type => Exchange.AnswerInfo(type, "null", 500, IsHit));

        var start = StartAsync();
        await RunUntilAsync(() => start.IsCompleted);
        await start;
        await ReconnectAsync();
        await RestingAsync(Bid(59_000));
        await UntilAsync(() => Warned("the dex xyz"));

        Volatile.Write(ref isBroken, false);
        await RunUntilAsync(() => Connector.GetTradingRule("xyz:GOLD-USD") is not null);
    }

    [Fact]
    public async Task A_close_does_not_wait_out_the_rest_of_a_dex_whose_markets_once_hung()
    {
        (Options.BuilderDexes, Options.RequestLifetime) = (["xyz"], TimeSpan.FromSeconds(60));
        var hangs = true;
        Exchange.HangInfo(query => Volatile.Read(ref hangs) && (string?)query["dex"] == "xyz");
        var start = StartAsync();
        await RunUntilAsync(() => start.IsCompleted);
        await start;
        Volatile.Write(ref hangs, false);

        var close = Connector.Place(new OrderRequest { TradingPair = "xyz:GOLD-USD", Side = Side.Sell, Amount = 2, Price = 10, ReduceOnly = true });
        await RunUntilAsync(() => Story(close).Length > 0);

        Assert.NotEqual(EndReason.UnknownPair, Connector.GetOrder(close)!.EndReason);
        Assert.NotNull(Connector.GetTradingRule("xyz:GOLD-USD"));
    }

    [Fact]
    public async Task A_dex_that_stops_answering_is_taken_neither_for_flat_nor_for_fresh()
    {
        OnXyz("clearinghouseState", """{"marginSummary":{"accountValue":"50","totalMarginUsed":"20"},"assetPositions":[{"position":{"coin":"xyz:GOLD","szi":"-2"}}]}""");
        await StartAsync();
        Exchange.AnswerInfo("clearinghouseState", "null", 500, query => (string?)query["dex"] == "xyz");

        for (var outage = 0; outage < 3; outage++)
        {
            Time.Advance(TimeSpan.FromMinutes(1));
            await ReconnectAsync();
        }

        Assert.Equal((-2, 50), (Connector.GetPosition("xyz:GOLD-USD").Amount, Connector.GetBalance("xyz:USDH").Total));
        Assert.True(Connector.GetBalance("USDC").Timestamp - Connector.GetBalance("xyz:USDH").Timestamp >= TimeSpan.FromMinutes(3));
    }

    [Fact]
    public async Task An_order_on_a_dex_that_could_not_be_read_says_so()
    {
        Options.BuilderDexes = ["xyz"];
        Exchange.AnswerInfo("meta", "null", 500, query => (string?)query["dex"] == "xyz");
        await StartAsync();

        Assert.Matches("dex xyz could not be read.*HTTP 500", (await RunToEndAsync(Connector.Buy("xyz:GOLD-USD", 2, 10))).EndMessage);
    }

    [Fact]
    public async Task A_payment_on_a_dex_whose_markets_are_unread_fails_the_read_of_payments_instead_of_being_skipped()
    {
        Options.BuilderDexes = ["xyz"];
        Exchange.AnswerInfo("meta", "null", 500, query => (string?)query["dex"] == "xyz");
        await StartAsync();
        var now = Time.GetUtcNow().ToUnixTimeMilliseconds();
        Exchange.AnswerInfo("userFunding", $$"""[{"time":{{now}},"delta":{"coin":"xyz:GOLD","usdc":"1","szi":"1","fundingRate":"0"} }]""");

        await ReconnectAsync();

        await RunUntilAsync(() => Warned("A payment on the dex xyz has to wait"));
    }

    private void OnXyz(string type, string body) => Exchange.AnswerInfo(type, body, fits: query => (string?)query["dex"] == "xyz");
}
