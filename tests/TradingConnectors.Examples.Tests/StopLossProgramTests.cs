using TradingConnectors.Testing;
using static TradingConnectors.Examples.Tests.ExampleOutput;

namespace TradingConnectors.Examples.Tests;

public class StopLossProgramTests
{
    [Fact]
    public async Task One_exit_fires_and_fills_and_the_other_is_cancelled()
    {
        var run = await ExampleRun.OfAsync("StopLoss", "--seconds", "600", "--json", "--seed", "4");

        var stories = Stories(run);
        Assert.Equal(3, stories.Count);
        Assert.Matches("^CREATED( FILLED)+ COMPLETED$", stories[0]);
        Assert.Single(stories[1..], story => story.StartsWith("CREATED TRIGGERED FILLED", StringComparison.Ordinal) && story.EndsWith("COMPLETED", StringComparison.Ordinal));
        Assert.Single(stories[1..], story => story is "CREATED CANCELLED" or "CREATED TRIGGERED CANCELLED");
    }

    [Fact]
    [Slow]
    public async Task Piped_it_says_which_exit_sold_and_that_no_position_is_left()
    {
        var run = await ExampleRun.OfAsync("StopLoss", "--pair", "eth-usd", "--seconds", "600");

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Contains(run.Lines, line => line.Contains("created     sell 0.333 on a stop-loss at 29"));
        Assert.Matches(@"^The (stop-loss|take-profit) sold at [\d.]+\. No position is left\.$", run.Lines[^5]);
        Assert.Equal(["Orders:   3 created, 0 failed, 0 left", "Position: 0 ETH-USD"], [run.Lines[^4], run.Lines[^2]]);
    }
}
