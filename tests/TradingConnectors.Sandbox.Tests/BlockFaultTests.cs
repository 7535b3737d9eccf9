using Microsoft.Extensions.Time.Testing;

namespace TradingConnectors.Sandbox.Tests;

public class BlockFaultTests
{
    [Fact]
    public async Task A_block_that_throws_spares_the_timers_thread_and_is_reported_at_the_end()
    {
        var (clock, blocks) = (new FakeTimeProvider(), 0);
        var timer = new BlockClock(clock, TimeSpan.FromSeconds(1), _ => throw new FormatException($"Block {++blocks}"));

        clock.Advance(TimeSpan.FromSeconds(1));
        clock.Advance(TimeSpan.FromSeconds(1));

        var failure = await Assert.ThrowsAsync<InvalidOperationException>(async () => await timer.DisposeAsync());
        Assert.Equal((2, "Block 1"), (blocks, failure.InnerException?.Message));
    }

    [Fact]
    public async Task A_vast_equity_overflows_no_figure_that_is_divided_by_a_tiny_price_or_size()
    {
        await using var rig = await Rig.StartAsync(options =>
        {
            options.Accounts = [new() { Balance = OptionRules.MaxAmount }, new() { Balance = OptionRules.MaxAmount }];
            options.Markets[0] = new() { TradingPair = "HUGE-USD", Price = 20_000_000, SizeDecimals = 6 };
            options.Markets[1] = new() { TradingPair = "BOOM-USD", Price = 0.000001m, SizeDecimals = 0 };
            options.Markets[2] = new() { TradingPair = "TINY-USD", Price = 0.000001m, SizeDecimals = 0 };
        });
        await rig.TradeAsync(-0.000001m, 20_000_000, asset: 0);
        for (var batch = 0; batch < 10; batch++)
        {
            await rig.Bob.PlaceAllAsync(Enumerable.Range(0, 1000).Select(_ => Sell(10_000_000_000, 0.000001m)));
            await rig.Alice.PlaceAllAsync(Enumerable.Range(0, 1000).Select(_ => Buy(10_000_000_000, 0.000001m)));
        }

        using var socket = await rig.ConnectAsync(new { type = "activeAssetData", user = rig.Alice.Address, coin = "TINY" }, new { type = "clearinghouseState", user = rig.Alice.Address });
        rig.Server.SetPrice("BOOM-USD", 1_000_000_000);
        rig.Pass(0.5);

        var frames = await socket.DrainAsync();
        Assert.Equal(10_000_000_000, frames[0].Number("data.maxTradeSzs.0"));
        Assert.Null(frames[1].At("data.clearinghouseState.assetPositions.0.position.liquidationPx"));
    }
}
