using System.Text.Json;
using ExampleHost;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using static TradingConnectors.Examples.Tests.ExampleOutput;

namespace TradingConnectors.Examples.Tests;

public sealed class PaperProgramTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [Slow]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    public async Task On_paper_an_example_trades_and_the_exchange_sees_nothing_of_it(string venue)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        await using var sandbox = await SandboxServer.StartAsync(new SandboxOptions { BlockInterval = TimeSpan.FromMilliseconds(200) }, Token);

        var run = await ExampleRun.OfAsync("Trend", ["--paper", "--venue", venue, "--sandbox", sandbox.Url.ToString(), "--seconds", "600", "--json"], HasType("ORDER_COMPLETED"));

        Assert.Contains(Stories(run), story => story.EndsWith("FILLED COMPLETED", StringComparison.Ordinal));
        Assert.Equal($"{venue}-paper", Text(JsonElement.Parse(run.Lines[0]), "connector"));
        await using var witness = new Connector(await SandboxVenues.OpenAsync(venue, sandbox.Url, Token));
        await witness.StartAsync(Token);
        Assert.Empty(witness.Positions);
    }

    [Fact]
    [Slow]
    public async Task The_hedged_maker_quotes_on_paper_and_leaves_no_order_on_the_exchange()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        await using var sandbox = await SandboxServer.StartAsync(new SandboxOptions { BlockInterval = TimeSpan.FromMilliseconds(200) }, Token);

        var run = await ExampleRun.OfAsync("HedgedMaker", ["--paper", "--sandbox", sandbox.Url.ToString(), "--seconds", "600", "--json"], HasType("ORDER_CREATED"));

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));

        // The simulated exchange counts its orders, whereas dYdX names each by a UUID.
        var created = run.Lines.Select(line => JsonElement.Parse(line)).First(e => Text(e, "type") == "ORDER_CREATED");
        Assert.Matches(@"^\d+$", Text(created, "exchange_order_id"));
    }

    private static Func<List<string>, bool> HasType(string type) => lines => Text(JsonElement.Parse(lines[^1]), "type") == type;
}
