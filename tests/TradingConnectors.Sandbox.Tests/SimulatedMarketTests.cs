namespace TradingConnectors.Sandbox.Tests;

public class SimulatedMarketTests
{
    [Theory]
    [InlineData("BTC", Btc, 0.001)]
    [InlineData("SOL", Sol, 1)]
    [InlineData("PURR/USDC", Purr, 100)]
    [InlineData("xyz:TSLA", Tsla, 0.1)]
    public async Task Every_market_is_quoted_from_the_start_and_takes_an_order_at_the_best_price(string coin, int asset, decimal size)
    {
        await using var rig = await Rig.StartAsync(options => options.SimulatedMarket = true);
        var book = await rig.InfoAsync(new { type = "l2Book", coin });

        var statuses = await rig.Alice.PlaceAllAsync([Buy(size, book.Number("levels.1.0.px"), "Ioc", asset), Buy(size, book.Number("levels.0.0.px"), "Alo", asset)]);
        rig.Pass(20);

        Assert.Equal(size, statuses.Number("0.filled.totalSz"));
        Assert.Equal("filled", await rig.Alice.StatusAsync(statuses[1].Oid()));
    }

    [Fact]
    public async Task The_best_prices_are_pushed_when_the_quotes_move_without_a_trade()
    {
        await using var rig = await Rig.StartAsync(options => options.SimulatedMarket = true);
        using var socket = await rig.ConnectAsync(new { type = "bbo", coin = "ETH" });

        rig.Server.SetPrice("ETH-USD", 2000);

        Assert.Equal(1999.2m, (await socket.DrainAsync("bbo")).Single().Number("bbo.0.px"));
    }

    [Fact]
    public async Task The_seed_decides_the_market()
    {
        static async Task<string> CandlesAsync(int seed)
        {
            await using var rig = await Rig.StartAsync(options => (options.SimulatedMarket, options.Seed) = (true, seed));
            rig.Pass(10);
            return (await rig.InfoAsync(new { type = "candleSnapshot", req = new { coin = "BTC", interval = "1m", startTime = 0 } })).ToText();
        }

        Assert.Equal(await CandlesAsync(7), await CandlesAsync(7));
        Assert.NotEqual(await CandlesAsync(7), await CandlesAsync(8));
    }

    [Fact]
    public async Task The_market_survives_the_lowest_and_the_highest_price()
    {
        await using var rig = await Rig.StartAsync(options => options.SimulatedMarket = true);
        await rig.Alice.PlaceAsync(Sell(50, 2900, "Ioc"));

        foreach (var (pair, price) in new[] { ("ETH-USD", 0.01m), ("ETH-USD", 1e9m), ("PURR/USDC", 1e9m), ("PURR/USDC", 0.000_000_01m) })
        {
            rig.Server.SetPrice(pair, price);
            rig.Pass(2);
        }

        Assert.Equal(0, (await rig.Alice.InfoAsync("clearinghouseState")).Number("marginSummary.accountValue"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Random_trading_creates_no_money_and_leaves_nothing_held(int seed)
    {
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = new() { TradedVolume = 1_000_000 });
        Trader[] traders = [rig.Alice, rig.Bob, rig.Carol];
        var random = new Random(seed);
        await rig.Carol.SetLeverageAsync(2, isCross: false);
        for (var step = 0; step < 300; step++)
        {
            await ActAtRandomAsync(rig, traders[random.Next(3)], random);
        }

        var (equity, fees, size, fills) = (0m, 0m, 0m, 0);
        foreach (var trader in traders)
        {
            foreach (var order in await trader.OpenOrdersAsync())
            {
                await trader.CancelAsync((long)order.Number("oid"));
            }

            var (state, own) = (await trader.InfoAsync("clearinghouseState"), await trader.FillsAsync());
            var position = (await trader.PositionAsync())?.Number("szi") ?? 0;
            Assert.Equal(position, own.Sum(fill => fill.Text("side") == "B" ? fill.Number("sz") : -fill.Number("sz")));
            var kept = Math.Max(state.Number("crossMarginSummary.totalMarginUsed"), state.Number("crossMarginSummary.totalNtlPos") / 10);
            Assert.Equal(state.Number("crossMarginSummary.accountValue") - kept, state.Number("withdrawable"), 4);
            (equity, fees, size, fills) = (equity + state.Number("marginSummary.accountValue"), fees + own.Sum(fill => fill.Number("fee")), size + position, fills + own.Count);
        }

        Assert.Equal((3_000_000m, 0m), (equity + fees, size));
        Assert.True(fills > 100, $"Only {fills} fills.");
        Assert.Equal("[[],[]]", (await rig.InfoAsync(new { type = "l2Book", coin = "ETH" })).At("levels").ToText());
    }

    private static async Task ActAtRandomAsync(Rig rig, Trader trader, Random random)
    {
        var (isBuy, size, price) = (random.Next(2) == 0, random.Next(1, 30_000) / 10_000m, random.Next(29_800, 30_200) / 10m);
        var tif = random.GetItems(["Gtc", "Gtc", "Ioc", "Alo"], 1)[0];
        var order = (isBuy ? Buy(size, price, tif) : Sell(size, price, tif)).Named($"0x{random.Next(5):x32}");
        JsonObject Exit(string kind, decimal distance) => (isBuy ? Sell(size, price) : Buy(size, price)).ReduceOnly().Trigger(kind, price + (isBuy ? distance : -distance), random.Next(2) == 0);

        rig.Server.SetPrice("ETH-USD", random.Next(2980, 3020));
        await (Task)(random.Next(8) switch
        {
            0 => trader.PlaceAsync(order.ReduceOnly()),
            1 => trader.PlaceAllAsync([order, Exit("tp", 10), Exit("sl", -10)], "normalTpsl"),
            2 => trader.PlaceAllAsync([Exit("sl", -10).With("s", "0")], "positionTpsl"),
            3 => trader.ActAsync(new { type = "modify", oid = order.Text("c"), order, a = true }),
            _ => trader.PlaceAsync(order),
        });
    }
}
