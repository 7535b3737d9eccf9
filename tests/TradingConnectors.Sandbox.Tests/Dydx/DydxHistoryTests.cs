using System.Globalization;
using TradingConnectors.Dydx;

namespace TradingConnectors.Sandbox.Tests;

public class DydxHistoryTests
{
    private const string Candles = "candles/perpetualMarkets/ETH-USD?resolution=";

    [Fact]
    public async Task The_first_trade_replaces_the_prices_of_a_candle_that_began_idle()
    {
        await using var rig = await DydxRig.StartAsync();
        await rig.TradeAsync(1, 3010);
        await rig.PassAsync(60);
        await rig.TradeAsync(1, 2990);

        var candles = (await rig.GetAsync($"{Candles}1MIN"))["candles"];

        Assert.All((string[])["open", "high", "low", "close"], price => Assert.Equal(["2990", "3010"], candles.Each(price)));
    }

    [Fact]
    public async Task A_simulated_markets_candles_page_back_into_its_past_without_a_gap_and_agree_with_its_hours()
    {
        await using var rig = await DydxRig.StartAsync(options => options.SimulatedMarket = true);
        await rig.PassAsync(5);

        var newest = await RowsAsync(rig, $"{Candles}1MIN", "candles");
        var older = await RowsAsync(rig, $"{Candles}1MIN&toISO={newest[^1].Text("startedAt")}", "candles");
        var hours = await RowsAsync(rig, $"{Candles}1HOUR&limit=20", "candles");

        List<JsonNode?> minutes = [.. newest, .. older];
        Assert.Equal(Enumerable.Range(0, 2000).Select(age => StartOf(newest[0]).AddMinutes(-age)), minutes.Select(StartOf));
        Assert.Null(older[^1]!["orderbookMidPriceOpen"]);
        Assert.Equal(20, hours.Count);
        Assert.All(hours, hour =>
        {
            var parts = minutes.FindAll(minute => StartOf(minute) >= StartOf(hour) && StartOf(minute) < StartOf(hour).AddHours(1));
            Assert.Equal(
                (parts[^1].Number("open"), parts.Max(part => part.Number("high")), parts[0].Number("close"), parts.Sum(part => part.Number("baseTokenVolume"))),
                (hour.Number("open"), hour.Number("high"), hour.Number("close"), hour.Number("baseTokenVolume")));
        });
    }

    [Fact]
    public async Task Past_funding_rates_are_hourly_and_page_by_height()
    {
        await using var rig = await DydxRig.StartAsync(options => options.SimulatedMarket = true);

        var newest = await RowsAsync(rig, "historicalFunding/ETH-USD?limit=600", "historicalFunding");
        var older = await RowsAsync(rig, $"historicalFunding/ETH-USD?effectiveBeforeOrAtHeight={newest[^1].Number("effectiveAtHeight") - 1}", "historicalFunding");

        Assert.Equal(Enumerable.Range(0, 999).Select(age => TimeOf(newest[0], "effectiveAt").AddHours(-age)), newest.Concat(older).Select(row => TimeOf(row, "effectiveAt")));
        Assert.InRange(rig.Clock.GetUtcNow() - TimeOf(newest[0], "effectiveAt"), TimeSpan.Zero, TimeSpan.FromHours(1));
    }

    [Fact]
    public async Task A_loaded_sandbox_shows_the_same_past_and_states_its_fees()
    {
        var folder = Directory.CreateTempSubdirectory();
        void Configure(SandboxOptions options) => (options.SimulatedMarket, options.StateFile, options.Dydx.MakerFeeRate) = (true, Path.Join(folder.FullName, "state.json"), -0.00011m);
        string before;
        await using (var first = await DydxRig.StartAsync(Configure))
        {
            await first.PassAsync(3);
            before = $"{(await RowsAsync(first, $"{Candles}1HOUR&limit=50", "candles"))[^1]}";
        }

        await using (var second = await DydxRig.StartAsync(Configure))
        {
            using var node = new NodeClient(second.Server.Dydx.GrpcUrl);
            var tier = await node.GetFeeTierAsync(second.Alice.Address, Cancellation);

            Assert.Equal(before, $"{(await RowsAsync(second, $"{Candles}1HOUR&limit=50", "candles"))[^1]}");
            Assert.Equal((-110, 500), (tier.MakerFeePpm, tier.TakerFeePpm));
        }

        folder.Delete(recursive: true);
    }

    private static async Task<List<JsonNode?>> RowsAsync(DydxRig rig, string path, string list) => [.. (await rig.GetAsync(path))[list]!.AsArray()];

    private static DateTimeOffset StartOf(JsonNode? candle) => TimeOf(candle, "startedAt");

    private static DateTimeOffset TimeOf(JsonNode? row, string name) => DateTimeOffset.Parse(row.Text(name), CultureInfo.InvariantCulture);
}
