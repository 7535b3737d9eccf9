using System.Text.Json;
using ExampleHost;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Examples.Tests;

[Slow]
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

    [Theory]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    public async Task Interrupted_at_its_entry_the_stop_loss_example_leaves_the_position_with_its_stop(string venue)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        var token = TestContext.Current.CancellationToken;
        await using var sandbox = await SandboxServer.StartAsync(new SandboxOptions { SimulatedMarket = false }, token);
        await using var seller = new Connector(SecondAccount(sandbox, venue), new() { CancelOnStop = false });
        await using var sellers = seller.Subscribe();
        await seller.StartAsync(token);
        seller.Buy("ETH-USD", 1, 2_999);
        seller.Sell("ETH-USD", 1, 3_001);
        await sellers.OfType<OrderCreated>().Take(2).ToListAsync(token);
        string[] arguments = ["--venue", venue, "--sandbox", sandbox.Url.ToString(), "--pair", "ETH-USD", "--seconds", "600", "--json"];

        var run = await ExampleRun.OfAsync("StopLoss", arguments, lines => OfType(Parse(lines), "ORDER_CREATED").Any());

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        await using var witness = new Connector(await SandboxVenues.OpenAsync(venue, sandbox.Url, token));
        await witness.StartAsync(token);
        var left = Assert.Single(witness.OpenOrders);
        Assert.Equal((TriggerKind.StopLoss, witness.GetPosition("ETH-USD").Amount), (left.Trigger?.Kind, left.Amount));
    }

    private static Venue SecondAccount(SandboxServer sandbox, string venue) => venue == "dydx"
        ? new DydxVenue(new DydxOptions
        {
            Network = DydxNetwork.Local,
            GrpcUrl = sandbox.Dydx.GrpcUrl,
            IndexerUrl = sandbox.Dydx.IndexerUrl,
            IndexerWebSocketUrl = sandbox.Dydx.IndexerWebSocketUrl,
            Mnemonic = sandbox.Dydx.Accounts[1].Mnemonic,
        })
        : new HyperliquidVenue(new HyperliquidOptions { Url = sandbox.Hyperliquid.Url, PrivateKey = sandbox.Hyperliquid.Accounts[1].PrivateKey });

    /// <summary>Runs an example until the test has seen enough, and checks that it left with every order's story whole.</summary>
    private static async Task<List<JsonElement>> RunAsync(string example, string venue, string pair, Func<SandboxServer, List<JsonElement>, bool> isEnough)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");

        // A new account's allowances: Hyperliquid's unified mode, and the limit of dYdX's public node.
        await using var sandbox = await SandboxServer.StartAsync(new SandboxOptions { Hyperliquid = { UnifiedAccounts = true }, Dydx = { NodeCallsPerMinute = 250 } });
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
