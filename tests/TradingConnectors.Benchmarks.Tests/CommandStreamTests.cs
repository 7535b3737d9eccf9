using TradingConnectors.Benchmarks.Matching;

namespace TradingConnectors.Benchmarks.Tests;

public sealed class CommandStreamTests
{
    [Fact]
    public void The_stream_has_its_stated_mix_and_keeps_about_1000_orders_on_about_300_levels()
    {
        var stream = new CommandStream(batches: 200);
        double PercentOf(CommandKind kind) => 100.0 * stream.Commands.Count(command => command.Kind == kind) / stream.Commands.Length;

        Assert.Equal(50, PercentOf(CommandKind.Rest), tolerance: 0.5);
        Assert.Equal(42, PercentOf(CommandKind.Cancel), tolerance: 0.5);
        Assert.Equal(8, PercentOf(CommandKind.Take), tolerance: 0.5);
        Assert.Equal(1_000, stream.MeanOrders, tolerance: 30);
        Assert.Equal(300, stream.MeanLevels, tolerance: 10);
    }

    [Fact]
    public void The_stream_is_the_same_each_time() => Assert.Equal(new CommandStream(batches: 3).Commands, new CommandStream(batches: 3).Commands);
}
