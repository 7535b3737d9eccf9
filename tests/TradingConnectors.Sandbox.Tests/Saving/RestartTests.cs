using TradingConnectors.Testing;

namespace TradingConnectors.Sandbox.Tests;

public sealed class RestartTests : IDisposable
{
    private static readonly string[] HyperliquidQuestions =
    [
        "clearinghouseState", "spotClearinghouseState", "frontendOpenOrders", "historicalOrders", "userFills", "userTwapSliceFills", "twapHistory", "userFunding",
        "userNonFundingLedgerUpdates", "userRateLimit", "extraAgents", "subAccounts", "metaAndAssetCtxs", "spotMetaAndAssetCtxs", "l2Book", "recentTrades",
        "candleSnapshot", "fundingHistory", "maxBuilderFee", "activeAssetData",
    ];

    private static readonly string[] DydxQuestions =
    [
        "orders?", "fills?", "perpetualPositions?", "assetPositions?", "fundingPayments?", "trades/perpetualMarket/ETH-USD?", "historicalFunding/ETH-USD?",
        "candles/perpetualMarkets/ETH-USD?resolution=1MIN&", "orderbooks/perpetualMarket/ETH-USD?",
    ];

    private readonly StateFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Both_venues_give_the_same_answers_after_a_restart_and_carry_on()
    {
        var first = await _folder.StartAsync();
        var sent = await BusyDay.TradeAsync(first);
        var (answers, included) = (await AnswersAsync(first), await first.Alice.FindAsync(sent));
        await first.DisposeAsync();

        await using var second = await _folder.StartAsync(BusyDay.Seconds);

        Assert.All(answers.Zip(await AnswersAsync(second)), pair => Assert.Equal(pair.First, pair.Second));
        Assert.DoesNotContain(answers, answer => answer.EndsWith("[]", StringComparison.Ordinal));
        Assert.Equal((first.Height + 1, included), (second.Height, await second.Alice.FindAsync(sent)));
        await BusyDay.AssertHyperliquidCarriesOnAsync(second.Inner);
    }

    [Theory]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    public async Task A_file_of_version_1_still_loads_and_its_orders_carry_on(string venue)
    {
        File.Copy(Path.Combine(SharedData.RepositoryRoot, "tests", "TradingConnectors.Sandbox.Tests", "Saving", "version-1.json"), _folder.File);

        await using var rig = await _folder.StartAsync(BusyDay.Seconds);

        await (venue == "dydx" ? BusyDay.AssertDydxCarriesOnAsync(rig) : BusyDay.AssertHyperliquidCarriesOnAsync(rig.Inner));
    }

    [Fact]
    public async Task A_restart_loses_short_term_orders_and_what_no_block_has_committed()
    {
        var first = await _folder.StartAsync();
        await first.Alice.PlaceAsync(first.Alice.Buy(2, 2900));
        await first.Bob.PlaceAsync(first.Bob.Sell(1, 2900));
        await first.PassAsync();
        await first.Bob.PlaceAsync(first.Bob.Sell(0.5m, 2900));
        await first.Alice.PlaceAsync(first.Alice.Buy(1, 2800));
        await first.Alice.PlaceAsync(first.Alice.Buy(1, 2700).LongTerm());
        await first.DisposeAsync();

        await using var second = await _folder.StartAsync(1);

        var order = Assert.Single((await second.Alice.GetAsync("orders")).AsArray());
        Assert.Equal(("CANCELED", "1"), (order.Text("status"), order.Text("totalFilled")));
        Assert.Equal("""{"bids":[],"asks":[]}""", (await second.GetAsync("orderbooks/perpetualMarket/ETH-USD")).ToText());
        Assert.Equal(0UL, (await second.Alice.AccountAsync()).Sequence);
    }

    [Fact]
    public async Task Fees_limits_and_the_simulated_market_follow_the_new_options_and_prices_the_file()
    {
        var first = await _folder.StartAsync(configure: options => (options.RateLimits, options.SimulatedMarket) = (true, true));
        await first.SetPriceAsync(2500);
        await first.DisposeAsync();

        await using var second = await _folder.StartAsync(40 * 86_400, options => (options.SimulatedMarket, options.Dydx.TakerFeeRate) = (true, 0));
        var alice = second.Alice;
        await alice.PlaceAsync(alice.Buy(1, 2600).Immediate());
        for (var order = 0; order < 3; order++)
        {
            await alice.PlaceAsync(alice.Buy(1, 2000).LongTerm().Changed(copy => copy.GoodTilBlockTime = (uint)(second.Inner.Now / 1000) + 60));
        }

        await second.PassAsync();

        Assert.Equal("0", (await alice.FillsAsync()).Text("0.fee"));
        Assert.InRange((await alice.FillsAsync()).Number("0.price"), 2490, 2510);
        Assert.InRange((await second.Inner.InfoAsync(new { type = "allMids" })).Number("ETH"), 2490, 2510);
    }

    [Fact]
    public async Task A_saved_price_that_no_order_could_name_is_kept_and_left_unquoted()
    {
        SandboxMarket[] markets = [new() { TradingPair = "X-USD", Price = 0.000001m, SizeDecimals = 0 }];
        var first = await _folder.StartAsync(configure: options => options.Markets = markets);
        first.Server.SetPrice("X-USD", 1_000_000_000);
        await first.DisposeAsync();

        await using var second = await _folder.StartAsync(1, options => (options.Markets, options.SimulatedMarket) = (markets, true));

        Assert.Equal("1000000000", (await second.GetAsync("perpetualMarkets")).Text("markets.X-USD.oraclePrice"));
        Assert.Empty((await second.GetAsync("orderbooks/perpetualMarket/X-USD"))["asks"]!.AsArray());
    }

    [Fact]
    public async Task A_sandbox_that_never_stopped_has_saved_by_itself_and_its_later_ids_do_not_come_again()
    {
        await using var first = await _folder.StartAsync();
        var saved = (await first.Inner.Alice.PlaceAsync(Buy(1, 2900).Named())).Oid();
        var copy = _folder.PathOf("copy.json");
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        do
        {
            Assert.False(patience.IsCancellationRequested, "The sandbox never saved the order.");
            await Task.Delay(50, Cancellation);
            File.Copy(_folder.File, copy, overwrite: true);
        }
        while (!File.ReadAllText(copy).Contains(Cloid, StringComparison.Ordinal));
        var lost = (await first.Inner.Alice.PlaceAsync(Buy(1, 2800))).Oid();
        await first.PassAsync(5);

        await using var second = await _folder.StartAsync(5, options => options.StateFile = copy);

        Assert.Equal([$"{saved}"], (await second.Inner.Alice.OpenOrdersAsync()).Each("oid"));
        Assert.True((await second.Inner.Alice.PlaceAsync(Buy(1, 2800))).Oid() > lost);
        Assert.True(second.Height > first.Height);
    }

    [Fact]
    public async Task A_kill_straight_after_a_block_loses_neither_its_fills_nor_its_sequences_and_nonces()
    {
        await using var first = await _folder.StartAsync();
        var alice = first.Alice;
        await first.TradeAsync(1, 3000);
        var afterFill = CopyState("fill.json");
        var counted = alice.Signer.Sign(alice.Signer.Body(alice.Buy(1, 2900).LongTerm().Place()), 0).Bytes;
        var timed = alice.Signer.Sign(alice.Signer.Body(alice.Buy(1, 2800).LongTerm().Place()), (ulong)first.Inner.Now).Bytes;
        (await alice.BroadcastAsync(counted)).AssertAdmitted();
        (await alice.BroadcastAsync(timed)).AssertAdmitted();
        await first.PassAsync();
        var afterOrders = CopyState("orders.json");

        await using var second = await _folder.StartAsync(2, options => options.StateFile = afterFill);
        await using var third = await _folder.StartAsync(2, options => options.StateFile = afterOrders);

        Assert.Single((await second.Alice.FillsAsync()).AsArray());
        Assert.Equal("sdk 32", (await third.Alice.BroadcastAsync(counted)).Verdict());
        Assert.Equal("sdk 32", (await third.Alice.BroadcastAsync(timed)).Verdict());
    }

    [Fact]
    public async Task A_kill_straight_after_a_Hyperliquid_action_does_not_lose_it()
    {
        await using var first = await _folder.StartAsync();
        await first.Inner.Alice.PlaceAsync(Buy(2, 2900));
        await first.Inner.Bob.PlaceAsync(Sell(1, 2900));
        var copy = CopyState("copy.json");

        await using var second = await _folder.StartAsync(configure: options => options.StateFile = copy);

        Assert.Equal(1, (await second.Inner.Alice.OpenOrdersAsync()).Number("0.sz"));
        Assert.Equal((await first.Inner.Alice.InfoAsync("userFills")).ToText(), (await second.Inner.Alice.InfoAsync("userFills")).ToText());
    }

    [Fact]
    public async Task A_kill_straight_after_a_trigger_has_filled_does_not_lose_the_fill()
    {
        await using var first = await _folder.StartAsync();
        await first.Inner.Bob.PlaceAsync(Sell(1, 3100));
        await first.Inner.Alice.PlaceAsync(Buy(1, 3100).Trigger("sl", 3100));
        first.Server.SetPrice("ETH-USD", 3100);
        var copy = CopyState("copy.json");

        await using var second = await _folder.StartAsync(configure: options => options.StateFile = copy);

        Assert.Equal(1, (await second.Inner.Alice.FillsAsync()).Number("0.sz"));
    }

    // The copy is what a kill at this moment would leave.
    private string CopyState(string name)
    {
        File.Copy(_folder.File, _folder.PathOf(name));
        return _folder.PathOf(name);
    }

    private static async Task<List<string>> AnswersAsync(DydxRig rig)
    {
        var answers = new List<string> { (await rig.Inner.Alice.InfoAsync("clearinghouseState", new { dex = "xyz" })).ToText(), (await rig.Alice.SubaccountAsync()).Text("equity") };
        foreach (var type in HyperliquidQuestions)
        {
            var arguments = new { coin = "ETH", startTime = 0, builder = rig.Inner.Bob.Address, req = new { coin = "ETH", interval = "1m", startTime = 0 } };
            answers.Add($"{type}: {(await rig.Inner.Alice.InfoAsync(type, arguments)).ToText()}");
        }

        foreach (var route in DydxQuestions)
        {
            answers.Add($"{route}: {(await rig.GetAsync($"{route}address={rig.Alice.Address}&subaccountNumber=0")).ToText()}");
        }

        return answers;
    }
}
