using System.Text.Json;
using TradingConnectors.Testing;
using static TradingConnectors.Examples.Tests.ExampleOutput;

namespace TradingConnectors.Examples.Tests;

public class MarketMakerProgramTests
{
    [Fact]
    [Slow]
    public async Task It_fills_on_both_sides_and_on_a_signal_sees_every_order_end()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");

        var run = await ExampleRun.RunAsync(
            ["--seconds", "600", "--json", "--seed", "3"],
            lines => lines.Select(line => JsonElement.Parse(line)).Where(e => Text(e, "type") == "ORDER_FILLED").DistinctBy(e => Text(e, "side")).Count() == 2);

        Assert.All(Stories(run), story => Assert.Matches("^(FAILED|CREATED( FILLED)* (COMPLETED|CANCELLED))$", story));
    }

    [Fact]
    [Slow]
    public async Task Piped_it_stops_by_itself_and_prints_plain_lines_and_a_summary()
    {
        var run = await ExampleRun.ToEndAsync("--pair", "eth-usd", "--seconds", "2.5");

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Contains(run.Lines, line => line.Contains("created     buy  0.166 at 299"));
        Assert.DoesNotContain(run.Lines, line => line.Contains('\u001b'));
        Assert.Matches(@"^Orders: +\d+ created, \d+ failed, 0 left$", run.Lines[^4]);
        Assert.Matches(@"^Profit: +-?\d+\.\d\d USD", run.Lines[^1]);
    }

    [Theory]
    [InlineData("--frobnicate", "'--frobnicate'")]
    [InlineData("--venue binance", "local, hyperliquid or dydx, not 'binance'")]
    [InlineData("--venue dydx --testnet", "Set DYDX_MNEMONIC")]
    [InlineData("--journal missing/orders.db", "its folder does not exist")]
    [InlineData("--venue hyperliquid", "exactly one of")]
    [InlineData("--venue hyperliquid --testnet --mainnet", "exactly one of")]
    [InlineData("--mainnet", "need a network venue")]
    [InlineData("--venue hyperliquid --sandbox localhost:80", "--sandbox takes an address")]
    [InlineData("--seconds 1,5", "--seconds takes a number above 0")]
    [InlineData("--seconds 0", "--seconds takes a number above 0")]
    [InlineData("--seed 99999999999", "--seed takes a whole number")]
    [InlineData("--pair BTC\u001b[2JUSD", "no pair 'BTC [2JUSD'")]
    public async Task Bad_input_gets_one_sentence_on_standard_error_and_nothing_else(string arguments, string words)
    {
        var run = await ExampleRun.ToEndAsync([.. arguments.Split(' '), "--json"]);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(words, Assert.Single(run.Errors.Split('\n')));
        Assert.Empty(run.Lines);
    }

    [Fact]
    public async Task Help_lists_the_options_and_trades_nothing()
    {
        var run = await ExampleRun.ToEndAsync("--help");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains(run.Lines, line => line.Contains("--sandbox <URL>"));
        Assert.DoesNotContain(run.Lines, line => line.Contains("ready"));
    }
}
