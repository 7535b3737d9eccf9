using TradingConnectors.Local;
using TradingConnectors.Sqlite;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Cli.Tests;

public sealed class JournalCommandTests : IDisposable
{
    private const string Hostile = "\u001b[2J\u009b\u202e\nx";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_running_bots_journal_shows_as_tables_and_as_the_events_that_it_published()
    {
        var path = _folder.PathOf("bot.db");
        var token = TestContext.Current.CancellationToken;
        await using var exchange = new LocalExchange(new LocalExchangeOptions { ManualBlocks = true, SimulatedMarket = false });
        await using var connector = new Connector(exchange.Venue("alice"), new ConnectorOptions { Journal = new SqliteJournal(path), MaxQueueTime = TimeSpan.FromHours(1) });
        await using var events = connector.Subscribe();
        await connector.StartAsync(token);
        var buy = new OrderRequest { TradingPair = "ETH-USD", Side = Side.Buy, Amount = 1, Price = 3000 };
        connector.Place([buy with { ClientOrderId = new("bid"), Tag = Hostile }, buy with { TradingPair = Hostile }]);
        await exchange.StepAsync();
        exchange.Place("bob", buy with { Side = Side.Sell, Amount = 0.25m, Type = OrderType.ImmediateOrCancel });
        await exchange.StepAsync();
        var published = await events.TakeWhile(e => e is not PositionChanged).Select(e => e.ToJson()).ToListAsync(token);

        var (tables, json) = (await ToolRun.OfAsync("journal", path), await ToolRun.OfAsync("journal", path, "--json"));

        Assert.Equal(published, json.Output.Split('\n').Take(published.Count));
        Assert.StartsWith("Journal of account 'alice' on local, with events 1 to ", tables.Output, StringComparison.Ordinal);
        Assert.Matches(@" bid +ETH-USD +Buy +Limit +3000 +1 +0\.25 +PartiallyFilled +\\u001b\[2J", tables.Output);
        Assert.Matches(@"Fills: 1\n.*\n.* bid +ETH-USD +Buy +3000 +0\.25 +\S+ USDC +Maker", tables.Output);
        Assert.Contains("Failed (UnknownPair)", tables.Output, StringComparison.Ordinal);
        Assert.DoesNotContain(tables.Output + json.Output, character => character is not ('\n' or (>= ' ' and <= '~')));
    }

    [Theory]
    [InlineData("missing.db", "does not exist")]
    [InlineData("notes.txt", "is not a TradingConnectors journal")]
    [InlineData("", "is a folder")]
    public async Task What_is_no_journal_is_refused_and_no_file_is_made(string name, string words)
    {
        await File.WriteAllTextAsync(_folder.PathOf("notes.txt"), "Buy milk.", TestContext.Current.CancellationToken);

        (await ToolRun.OfAsync("journal", _folder.PathOf(name))).AssertRefused(words);

        Assert.Equal(["notes.txt"], _folder.Names);
    }

    [Theory]
    [InlineData("--csv --json", "--csv prints the fills as CSV, and cannot be combined with --json")]
    [InlineData("--pnl --csv", "cannot be combined with --pnl")]
    [InlineData("--pnl --json --resume", "--pnl only reads the journal")]
    [InlineData("--csv --resume", "--csv only reads the journal")]
    [InlineData("--json --abandon stuck", "--json only reads the journal")]
    public async Task Options_that_conflict_are_refused_by_name(string options, string words) =>
        (await ToolRun.OfAsync(["journal", _folder.PathOf("bot.db"), .. options.Split(' ')])).AssertRefused(words);

    [Fact]
    public async Task An_operator_can_abandon_a_stuck_order_and_lift_a_halt_once_the_bot_has_stopped()
    {
        var path = _folder.PathOf("bot.db");
        var token = TestContext.Current.CancellationToken;
        await using var exchange = new LocalExchange(new LocalExchangeOptions { ManualBlocks = true, SimulatedMarket = false });
        var id = new ClientOrderId("stuck");
        await using (var first = Connect(new MuteVenue(exchange.Venue("alice"))))
        {
            await using var events = first.Subscribe();
            await first.StartAsync(token);
            first.Place(new OrderRequest { ClientOrderId = id, TradingPair = "ETH-USD", Side = Side.Buy, Amount = 1, Price = 3000 });
            await events.OfType<OrderUnconfirmed>().FirstAsync(token);
            await first.Risk.HaltAsync(new CancelOptions { Timeout = TimeSpan.Zero }, token);
            (await ToolRun.OfAsync("journal", path, "--abandon", "stuck")).AssertRefused("is in use");
        }

        Assert.Contains("The kill switch is at Halted.", (await ToolRun.OfAsync("journal", path)).Output, StringComparison.Ordinal);
        (await ToolRun.OfAsync("journal", path, "--abandon", "other")).AssertRefused("has no open order 'other'");
        (await ToolRun.OfAsync("journal", path, "--abandon", "no id")).AssertRefused("takes a client order id");
        Assert.Contains("will end as abandoned", (await ToolRun.OfAsync("journal", path, "--abandon", "stuck", "--resume")).Output, StringComparison.Ordinal);

        await using var second = Connect(exchange.Venue("alice"));
        await second.StartAsync(token);
        Assert.Equal((EndReason.Abandoned, TradingMode.Active, true), (second.GetOrder(id)!.EndReason, second.Risk.Mode, second.IsReady));

        Connector Connect(Venue venue) =>
            new(venue, new ConnectorOptions { Journal = new SqliteJournal(path), MaxQueueTime = TimeSpan.FromHours(1), Risk = { KeepModeAcrossRestarts = true } });
    }

    /// <summary>Sends nothing, and never finds out what became of an order.</summary>
    private sealed class MuteVenue(Venue inner) : ForwardingVenue(inner)
    {
        protected override async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken) =>
            new Lost(await base.PrepareAsync(orders, cancellationToken));

        private sealed class Lost(Submission prepared) : Submission
        {
            public override IReadOnlyList<OrderTicket> Tickets => prepared.Tickets;

            public override Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken) => Task.FromResult(SendResult.Spent("The reply was lost."));

            public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
                Task.FromResult<IReadOnlyList<OrderReport>>([]);
        }
    }
}
