using System.Text.Json;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;

namespace TradingConnectors.Examples.Tests;

public class OnSandboxTests
{
    [Theory]
    [InlineData("hyperliquid", "BTC-USD")]
    [InlineData("hyperliquid", "purr/usdc")]
    [InlineData("dydx", "BTC-USD")]
    public async Task The_market_maker_fills_on_both_sides(string venue, string pair) =>
        await RunAsync("MarketMaker", venue, pair, (_, events) => OfType(events, "ORDER_FILLED").DistinctBy(e => Text(e, "side")).Count() == 2);

    [Theory]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    public async Task The_twap_buys_its_first_leg_and_is_cancelled(string venue)
    {
        var events = await RunAsync("Twap", venue, "ETH-USD", (_, events) => OfType(events, "ORDER_FILLED").Any());

        Assert.Equal("300", Text(Assert.Single(OfType(events, "ORDER_CREATED")), "twap_seconds"));
        Assert.Equal("CANCEL_REQUESTED", Text(Assert.Single(OfType(events, "ORDER_CANCELLED")), "reason"));
    }

    [Theory]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    public async Task One_exit_closes_the_protected_position_and_the_other_ends(string venue)
    {
        var events = await RunAsync("StopLoss", venue, "ETH-USD", (sandbox, events) =>
        {
            if (Text(events[^1], "type") == "ORDER_CREATED" && OfType(events, "ORDER_CREATED").Count() == 3)
            {
                sandbox.SetPrice("ETH-USD", 2_970m);
            }

            return false;
        });

        Assert.NotEmpty(OfType(events, "ORDER_TRIGGERED"));
        Assert.Equal("0", Text(OfType(events, "POSITION_CHANGED").Last(), "amount"));
    }

    /// <summary>Runs an example until the test has seen enough, and checks that it left with every order's story whole.</summary>
    private static async Task<List<JsonElement>> RunAsync(string example, string venue, string pair, Func<SandboxServer, List<JsonElement>, bool> isEnough)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        await using var sandbox = await SandboxServer.StartAsync();
        string[] arguments = ["--venue", venue, "--sandbox", sandbox.Url.ToString(), "--pair", pair, "--seconds", "600", "--json"];

        var run = await ExampleRun.OfAsync(example, arguments, lines => isEnough(sandbox, Parse(lines)));

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        var events = Parse(run.Lines);
        Assert.All(
            events.Where(e => e.TryGetProperty("client_order_id", out _) && Text(e, "type") != "ORDER_UNCONFIRMED").GroupBy(e => Text(e, "client_order_id")),
            story => Assert.Matches("^(FAILED|CREATED( TRIGGERED)?( FILLED)* (COMPLETED|CANCELLED))$", string.Join(' ', story.Select(e => Text(e, "type")[6..]))));
        return events;
    }

    private static List<JsonElement> Parse(IEnumerable<string> lines) => [.. lines.Select(line => JsonElement.Parse(line))];

    private static IEnumerable<JsonElement> OfType(List<JsonElement> events, string type) => events.Where(e => Text(e, "type") == type);

    private static string Text(JsonElement e, string key) => e.GetProperty(key).GetString()!;
}
