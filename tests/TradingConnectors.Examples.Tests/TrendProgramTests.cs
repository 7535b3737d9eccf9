using System.Text.Json;
using ExampleHost;
using TradingConnectors.Sandbox;
using TradingConnectors.Sqlite;
using TradingConnectors.Testing;
using static TradingConnectors.Examples.Tests.ExampleOutput;

namespace TradingConnectors.Examples.Tests;

public sealed class TrendProgramTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task On_the_local_exchange_it_trades_and_says_which_way()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");

        var run = await ExampleRun.OfAsync("Trend", ["--seconds", "600"], lines => lines.Exists(line => line.Contains(" filled ")) && lines.Exists(IsStatus));

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Matches(@"^Orders: +[1-9]\d* created, \d+ failed, 0 left$", run.Lines[^4]);
    }

    [Theory]
    [Slow]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    public async Task Killed_at_its_first_order_it_goes_on_from_its_journal_and_holds_one_position(string venue)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends POSIX signals.");
        using var folder = new TemporaryFolder();
        await using var sandbox = await SandboxServer.StartAsync(new SandboxOptions { BlockInterval = TimeSpan.FromMilliseconds(400) }, Token);
        string[] arguments = ["--venue", venue, "--sandbox", sandbox.Url.ToString(), "--journal", folder.PathOf("bot.db"), "--seconds", "600"];
        await ExampleRun.OfAsync("Trend", [.. arguments, "--json"], lines => Text(JsonElement.Parse(lines[^1]), "type") == "ORDER_CREATED", "KILL");

        // The status is set where the strategy compares its position with its target.
        var restarted = await ExampleRun.OfAsync("Trend", arguments, lines => lines.Exists(IsStatus));

        Assert.Equal((0, ""), (restarted.ExitCode, restarted.Errors));
        var events = new JournalContents(folder.PathOf("bot.db")).Events().ToList();
        OrderStories.AssertWhole(events);
        await using var witness = new Connector(await SandboxVenues.OpenAsync(venue, sandbox.Url, Token));
        await witness.StartAsync(Token);
        var position = witness.GetPosition("BTC-USD");
        Assert.Equal(events.OfType<OrderFilled>().Sum(fill => fill.Side == Side.Buy ? fill.Amount : -fill.Amount), position.Amount);
        Assert.InRange(Math.Abs(position.Amount) * position.EntryPrice, 900, 1_100);
    }

    [Fact]
    [Slow]
    public async Task A_spot_market_is_refused_because_it_has_no_position_to_go_by()
    {
        await using var sandbox = await SandboxServer.StartAsync(new SandboxOptions(), Token);

        var run = await ExampleRun.OfAsync("Trend", "--venue", "hyperliquid", "--sandbox", sandbox.Url.ToString(), "--pair", "purr/usdc");

        Assert.Equal((1, "PURR/USDC is a spot market, and this example needs a perpetual, such as BTC-USD."), (run.ExitCode, run.Errors));
    }

    private static bool IsStatus(string line) => line.StartsWith("The trend is ", StringComparison.Ordinal);
}
