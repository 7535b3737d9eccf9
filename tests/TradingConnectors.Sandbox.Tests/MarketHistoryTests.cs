namespace TradingConnectors.Sandbox.Tests;

public class MarketHistoryTests
{
    private const long Minute = 60_000;
    private const long Hour = 60 * Minute;

    [Fact]
    public async Task A_simulated_market_has_the_newest_five_thousand_candles_without_a_gap_from_its_past_to_its_trades()
    {
        await using var rig = await Rig.StartAsync(options => options.SimulatedMarket = true);
        var start = rig.Now;
        rig.Pass(70);

        var candles = await CandlesAsync(rig, "1m", 0);

        Assert.Equal(Enumerable.Range(-4998, 5000).Select(minute => start + (minute * Minute)), candles.Select(candle => (long)candle.Number("t")));
        Assert.Equal(3000, candles[^3].Number("c"));
        Assert.Empty(await CandlesAsync(rig, "1m", 0, start - (4998 * Minute) - 1));
        Assert.Equal(2, (await CandlesAsync(rig, "1m", start - Hour + 1, start - Hour + Minute)).Count);
    }

    [Fact]
    public async Task The_candle_that_holds_the_start_sums_up_its_past_and_its_trades_in_answers_and_on_the_stream()
    {
        await using var rig = await Rig.StartAsync(options => options.SimulatedMarket = true);
        var hour = rig.Now / Hour * Hour;
        using var socket = await rig.ConnectAsync(new { type = "candle", coin = "ETH", interval = "1h" });
        rig.Pass(5);

        var (whole, minutes) = (Assert.Single(await CandlesAsync(rig, "1h", hour)), await CandlesAsync(rig, "1m", hour));

        Assert.Equal(31, minutes.Count);
        Assert.Equal(
            (minutes[0].Number("o"), minutes.Max(each => each.Number("h")), minutes.Min(each => each.Number("l")), minutes[^1].Number("c"), minutes.Sum(each => each.Number("v"))),
            (whole.Number("o"), whole.Number("h"), whole.Number("l"), whole.Number("c"), whole.Number("v")));
        Assert.Equal(whole.ToText(), (await socket.DrainAsync("candle")).Last().ToText());
    }

    [Fact]
    public async Task An_idle_interval_has_no_candle_and_no_frame_and_a_large_volume_has_float_noise()
    {
        await using var rig = await Rig.StartAsync(options => options.Markets[1] = new() { TradingPair = "ETH-USD", Price = 0.1m, SizeDecimals = 2 });
        await rig.TradeAsync(3_495_670.84m, 0.1m);
        using var socket = await rig.ConnectAsync(new { type = "candle", coin = "ETH", interval = "1m" });
        rig.Pass(59);
        Assert.Empty(await socket.DrainAsync("candle"));
        rig.Pass(2);
        Assert.Empty(await socket.DrainAsync("candle"));

        rig.Pass(60);
        await rig.TradeAsync(200, 0.1m);

        var candles = await CandlesAsync(rig, "1m", 0);
        Assert.Equal(["3495670.8399999999", "200.0"], candles.Select(candle => candle.Text("v")));
        Assert.Equal(2 * Minute, candles[1].Number("t") - candles[0].Number("t"));
    }

    [Fact]
    public async Task Past_funding_comes_in_pages_of_500_just_after_each_hour_and_follows_from_its_premium()
    {
        await using var rig = await Rig.StartAsync(options => options.SimulatedMarket = true);
        var since = (rig.Now / Hour * Hour) - (599 * Hour);

        var first = (await rig.InfoAsync(new { type = "fundingHistory", coin = "ETH", startTime = since }))!.AsArray();
        var second = (await rig.InfoAsync(new { type = "fundingHistory", coin = "ETH", startTime = (long)first[^1].Number("time") + 1 }))!.AsArray();

        Assert.Equal((500, 100), (first.Count, second.Count));
        Assert.All(first.Concat(second), (row, hours) =>
        {
            var premium = row.Number("premium");
            Assert.InRange(row.Number("time") - since - (hours * Hour), 1, 1000);
            Assert.Equal((premium + Math.Clamp(0.0001m - premium, -0.0005m, 0.0005m)) / 8, row.Number("fundingRate"));
        });
    }

    [Fact]
    public async Task A_market_that_is_listed_later_has_no_past()
    {
        await using var rig = await Rig.StartAsync(options => options.SimulatedMarket = true);

        rig.Server.Hyperliquid.ListMarket(new() { TradingPair = "NEW-USD", Price = 5 });

        Assert.Empty((await rig.InfoAsync(new { type = "candleSnapshot", req = new { coin = "NEW", interval = "1h", startTime = 0 } }))!.AsArray());
        Assert.Empty((await rig.InfoAsync(new { type = "fundingHistory", coin = "NEW", startTime = 0 }))!.AsArray());
    }

    private static async Task<JsonArray> CandlesAsync(Rig rig, string interval, long startTime, long endTime = long.MaxValue) =>
        (await rig.InfoAsync(new { type = "candleSnapshot", req = new { coin = "ETH", interval, startTime, endTime } }))!.AsArray();
}
