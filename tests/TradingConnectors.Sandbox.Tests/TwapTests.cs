namespace TradingConnectors.Sandbox.Tests;

public class TwapTests
{
    [Fact]
    public async Task A_twap_sends_a_slice_every_thirty_seconds_and_its_fills_are_missing_from_the_users_fills()
    {
        await using var rig = await Rig.StartAsync();
        await rig.Bob.PlaceAsync(Sell(5, 3000));
        var id = (await StartAsync(rig, 1, 5)).Text("running.twapId");

        rig.Pass(31);
        Assert.Equal(["0.1", "0.1"], (await rig.Alice.InfoAsync("userTwapSliceFills")).Each("fill.sz"));
        rig.Pass(300);

        var slices = await rig.Alice.InfoAsync("userTwapSliceFills");
        Assert.Equal(Enumerable.Repeat(id, 10), slices.Each("twapId"));
        Assert.Equal("0x" + new string('0', 64), slices.Text("0.fill.hash"));
        Assert.Equal(["finished", "activated"], (await rig.Alice.InfoAsync("twapHistory")).Each("status.status"));
        Assert.Equal(1, (await rig.Alice.PositionAsync()).Number("szi"));
        Assert.Empty(await rig.Alice.FillsAsync());
    }

    [Fact]
    public async Task A_twap_reaches_three_percent_and_catches_up_by_three_slices_at_most()
    {
        await using var rig = await Rig.StartAsync();
        await rig.Bob.PlaceAsync(Sell(5, 3091));
        await StartAsync(rig, 1, 5);
        rig.Pass(125);
        Assert.Null(await rig.Alice.PositionAsync());

        await rig.Bob.PlaceAsync(Sell(5, 3090));
        rig.Pass(30);

        Assert.Equal(["0.3"], (await rig.Alice.InfoAsync("userTwapSliceFills")).Each("fill.sz"));
    }

    [Fact]
    public async Task A_randomized_twap_varies_its_slices_and_still_adds_up_when_the_clock_leaps()
    {
        await using var rig = await Rig.StartAsync(options => options.SimulatedMarket = true);
        await StartAsync(rig, 2, 20, randomize: true);

        rig.Pass(25 * 60);

        Assert.True((await rig.Alice.InfoAsync("userTwapSliceFills")).Each("fill.sz").Distinct().Count() > 5);
        Assert.Equal(2, (await rig.Alice.InfoAsync("twapHistory")).Number("0.state.executedSz"));
    }

    [Fact]
    public async Task A_small_twap_has_fewer_slices_and_still_ends_on_time_when_the_clock_leaps()
    {
        await using var rig = await Rig.StartAsync();
        await rig.Bob.PlaceAsync(Sell(5, 3000));
        await StartAsync(rig, 0.1m, 20);

        rig.Pass(20 * 60);

        Assert.Equal(30, (await rig.Alice.InfoAsync("userTwapSliceFills"))!.AsArray().Count);
        Assert.Equal(0.1m, (await rig.Alice.InfoAsync("twapHistory")).Number("0.state.executedSz"));
    }

    [Fact]
    public async Task A_cancelled_twap_stops_and_tells_the_stream()
    {
        await using var rig = await Rig.StartAsync();
        using var socket = await rig.ConnectAsync(new { type = "userEvents", user = rig.Alice.Address }, new { type = "userFills", user = rig.Alice.Address });
        await rig.Bob.PlaceAsync(Sell(5, 3000));
        var cancel = new { type = "twapCancel", a = Eth, t = (long)(await StartAsync(rig, 1, 5)).Number("running.twapId") };
        rig.Pass(1);

        Assert.Equal("success", (await rig.Alice.ActAsync(cancel)).Text("response.data.status"));
        rig.Pass(40);

        Assert.Equal("TWAP was never placed, already canceled, or filled.", (await rig.Alice.ActAsync(cancel)).Text("response.data.status.error"));
        var frames = await socket.DrainAsync();
        Assert.Equal(["twapHistory", "twapSliceFills", "twapHistory"], frames.Select(frame => frame["data"]!.AsObject().Single().Key));
        Assert.Equal("terminated", frames[2].Text("data.twapHistory.0.status.status"));
    }

    [Theory]
    [InlineData(1, 1, false, "Invalid TWAP duration: 1 min(s)")]
    [InlineData(1, 10_081, false, "Invalid TWAP duration: 10081 min(s)")]
    [InlineData(0.03, 5, false, "TWAP order value too small.")]
    [InlineData(1, 5, true, "Reduce-only TWAP order would increase position.")]
    [InlineData(7000, 5, false, "Insufficient margin")]
    public async Task A_bad_twap_is_refused(decimal size, int minutes, bool reduceOnly, string text)
    {
        await using var rig = await Rig.StartAsync();

        Assert.StartsWith(text, (await StartAsync(rig, size, minutes, reduceOnly)).Text("error"));
    }

    private static async Task<JsonNode?> StartAsync(Rig rig, decimal size, int minutes, bool reduceOnly = false, bool randomize = false) =>
        (await rig.Alice.ActAsync(new { type = "twapOrder", twap = new { a = Eth, b = true, s = Text(size), r = reduceOnly, m = minutes, t = randomize } })).At("response.data.status");
}
