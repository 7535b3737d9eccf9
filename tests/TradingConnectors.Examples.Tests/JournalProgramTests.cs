using ExampleHost;
using Snippets;
using TradingConnectors.Local;
using TradingConnectors.Sandbox;
using TradingConnectors.Sqlite;
using TradingConnectors.Testing;

namespace TradingConnectors.Examples.Tests;

public sealed class JournalProgramTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private string JournalPath => _folder.PathOf("bot.db");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    [Slow]
    public async Task A_market_maker_that_is_killed_goes_on_and_agrees_with_the_exchange(string venue)
    {
        // A dYdX quote that the kill catches unanswered counts as live for 40 more blocks, which must fit in the stop's wait.
        await using var sandbox = await SandboxServer.StartAsync(new SandboxOptions { BlockInterval = TimeSpan.FromMilliseconds(400) }, Token);
        string[] onSandbox = ["--venue", venue, "--sandbox", sandbox.Url.ToString()];

        var events = await KillAndRestartAsync(onSandbox, "ORDER_FILLED");

        await using var source = await VenueSource.OpenAsync(CommandLine.Parse(onSandbox, new ExampleOptions { Description = "" })!, Token);
        await using var witness = new Connector(source.Venue);
        await witness.StartAsync(Token);
        var bought = events.OfType<OrderFilled>().Sum(fill => fill.Side == Side.Buy ? fill.Amount : -fill.Amount);
        Assert.Equal((witness.GetPosition("BTC-USD").Amount, bought), (bought, events.OfType<PositionChanged>().Last().Position.Amount));
        Assert.Empty(witness.OpenOrders);
    }

    [Fact]
    [Slow]
    public async Task The_twap_buyer_follows_a_restored_order_and_places_no_second()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        await using var sandbox = await SandboxServer.StartAsync();
        string[] arguments = ["--venue", "hyperliquid", "--sandbox", sandbox.Url.ToString(), "--journal", JournalPath, "--json", "--seconds"];
        await ExampleRun.OfAsync("Twap", [.. arguments, "600"], lines => IsA(lines[^1], "ORDER_CREATED"), "KILL");

        var restarted = await ExampleRun.OfAsync("Twap", [.. arguments, "2"]);

        var events = new JournalContents(JournalPath).Events().ToList();
        Assert.Equal((0, ""), (restarted.ExitCode, restarted.Errors));
        Assert.Single(events.OfType<OrderEvent>().DistinctBy(e => e.ClientOrderId));
        OrderStories.AssertWhole(events);
    }

    [Fact]
    [Slow]
    public async Task On_the_local_exchange_the_orders_end_with_the_process_and_the_sequence_goes_on() =>
        await KillAndRestartAsync([], "ORDER_CREATED");

    [Fact]
    public async Task The_journal_snippet_gives_each_event_once_over_two_runs()
    {
        await using var exchange = new LocalExchange();

        var first = await JournalManual.RunAsync(exchange.Venue("alice"), JournalPath, lastHandled: 0);
        var second = await JournalManual.RunAsync(exchange.Venue("alice"), JournalPath, first);

        Assert.Equal((1, 2), (first, second));
    }

    private static bool IsA(string line, string type) => line.StartsWith($$"""{"type":"{{type}}""", StringComparison.Ordinal);

    private async Task<List<ConnectorEvent>> KillAndRestartAsync(string[] venue, string killAfter)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends POSIX signals.");
        string[] arguments = [.. venue, "--journal", JournalPath, "--seconds", "600", "--json"];
        await using var elsewhere = new LocalExchange(new LocalExchangeOptions { ManualBlocks = true });

        var killed = await ExampleRun.OfAsync("MarketMaker", arguments, lines => IsA(lines[^1], killAfter) && IsInUse(), "KILL");
        var restarted = await ExampleRun.OfAsync("MarketMaker", arguments, lines => IsA(lines[^1], "ORDER_CREATED"));

        Assert.Equal((137, 0, ""), (killed.ExitCode, restarted.ExitCode, restarted.Errors));
        var events = new JournalContents(JournalPath).Events().ToList();
        OrderStories.AssertWhole(events);

        // The kill can cut the last line short.
        Assert.All(killed.Lines.Index(), line => Assert.StartsWith(line.Item, events[line.Index].ToJson(), StringComparison.Ordinal));
        Assert.Equal(restarted.Lines, events.TakeLast(restarted.Lines.Length).Select(e => e.ToJson()));
        Assert.DoesNotContain(events, e => e is ExternalFill or OrderEvent { Order.IsExternal: true });
        return events;

        bool IsInUse()
        {
            var refusal = Assert.Throws<JournalException>(() => new Connector(elsewhere.Venue("example"), new ConnectorOptions { Journal = new SqliteJournal(JournalPath) }));
            Assert.Contains("is in use", refusal.Message, StringComparison.Ordinal);
            return true;
        }
    }
}
