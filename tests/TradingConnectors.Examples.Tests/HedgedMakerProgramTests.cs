using ExampleHost;
using TradingConnectors.Sandbox;
using TradingConnectors.Sqlite;
using TradingConnectors.Testing;

namespace TradingConnectors.Examples.Tests;

[Slow]
public sealed class HedgedMakerProgramTests
{
    private static readonly string[] Connectors = ["maker", "hedge"];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task By_default_it_brings_its_own_sandbox_and_stops_by_itself_hedged()
    {
        var run = await ExampleRun.OfAsync("HedgedMaker", "--seconds", "2", "--pair", "eth-usd");

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Matches(@"^Hedged: -?([\d.]+) eth-usd on dYdX, -?\1 on Hyperliquid\.$", run.Lines[^1]);
    }

    [Fact]
    public async Task Killed_at_a_fill_and_then_interrupted_it_leaves_opposite_positions_and_no_order()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        using var folder = new TemporaryFolder();
        await using var sandbox = await SandboxServer.StartAsync(new SandboxOptions { BlockInterval = TimeSpan.FromMilliseconds(400) }, Token);
        string[] arguments = ["--sandbox", sandbox.Url.ToString(), "--journal", folder.PathOf("bot.db"), "--seconds", "600", "--json"];

        await ExampleRun.OfAsync("HedgedMaker", arguments, lines => IsFill(lines[^1], "maker"), "KILL");

        // A hedge of the killed run can be reported during the start, and an interrupt then would abort the start.
        var restarted = await ExampleRun.OfAsync("HedgedMaker", arguments, lines => IsQuoting(lines) && lines.Any(line => IsFill(line, "hedge")));

        Assert.Equal((0, ""), (restarted.ExitCode, restarted.Errors));
        Assert.Equal(0, await PositionAsync(sandbox, "dydx", folder.PathOf("bot.db")) + await PositionAsync(sandbox, "hyperliquid", folder.PathOf("bot.db.hedge")));
    }

    [Theory]
    [InlineData("--testnet", "--testnet and --mainnet need --journal FILE")]
    [InlineData("--testnet --journal unused.db", "Set DYDX_MNEMONIC")]
    [InlineData("--testnet --mainnet", "Give at most one of")]
    public async Task What_it_cannot_do_is_one_sentence(string arguments, string sentence)
    {
        var run = await ExampleRun.OfAsync("HedgedMaker", arguments.Split(' '));

        Assert.Equal((1, 0), (run.ExitCode, run.Lines.Length));
        Assert.StartsWith(sentence, Assert.Single(run.Errors.Split('\n')));
    }

    private static bool IsFill(string line, string connector) => Is(line, "ORDER_FILLED", connector);

    private static bool IsQuoting(IEnumerable<string> lines) => Connectors.All(connector =>
        lines.SkipWhile(line => !Is(line, "CONNECTION_CHANGED", connector)).Any(line => Is(line, "ORDER_CREATED", "maker")));

    private static bool Is(string line, string type, string connector) =>
        System.Text.Json.JsonElement.Parse(line) is var e && ExampleOutput.Text(e, "type") == type && ExampleOutput.Text(e, "connector") == connector;

    /// <summary>The position as the exchange has it, which must have no order left and agree with the journal's fills.</summary>
    private static async Task<decimal> PositionAsync(SandboxServer sandbox, string venue, string journal)
    {
        await using var witness = new Connector(await SandboxVenues.OpenAsync(venue, sandbox.Url, Token));
        await witness.StartAsync(Token);
        var fills = new JournalContents(journal).Events().OfType<OrderFilled>().ToList();

        Assert.Empty(witness.OpenOrders);
        Assert.NotEmpty(fills);
        Assert.Equal(fills.Sum(fill => fill.Side == Side.Buy ? fill.Amount : -fill.Amount), witness.GetPosition("BTC-USD").Amount);
        return witness.GetPosition("BTC-USD").Amount;
    }
}
