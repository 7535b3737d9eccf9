using ExampleHost;
using Microsoft.Extensions.Time.Testing;
using Spectre.Console;
using TradingConnectors.Local;

namespace TradingConnectors.Examples.Tests;

public class DisplayTests
{
    [Fact]
    public async Task The_live_view_shows_status_book_orders_fills_position_and_profit_within_80_by_24()
    {
        await using var exchange = new LocalExchange(new LocalExchangeOptions { ManualBlocks = true, SimulatedMarket = false });
        await using var connector = new Connector(exchange.Venue("alice"), new ConnectorOptions { TradingPairs = ["ETH-USD"] });
        await using var events = connector.Subscribe();
        await connector.StartAsync(TestContext.Current.CancellationToken);
        exchange.Place("bob", new OrderRequest { TradingPair = "ETH-USD", Side = Side.Sell, Amount = 2, Price = 3000 });
        exchange.Place("bob", new OrderRequest { TradingPair = "ETH-USD", Side = Side.Sell, Amount = 7, Price = 3030 });
        await exchange.StepAsync();
        connector.Buy("ETH-USD", 2, 3000);
        connector.Buy("ETH-USD", 1, 2990);
        connector.Buy("[red]\u001b[2J", 1, 1);
        await exchange.StepAsync(2);

        await connector.WatchPricesAsync("ETH-USD", TestContext.Current.CancellationToken);
        var view = new LiveView(connector, "ETH-USD", new Tally()) { Status = "The trend is up." };
        while (events.TryRead(out var next))
        {
            view.Add(next);
        }

        // Two bought at 3,000 and marked at 3,010, less a taker fee of 3.
        var text = Draw(view);
        Assert.StartsWith("ETH-USD on local   position 2   fills 1   profit 17.00 USD", text);
        Assert.Matches(@"3030\W+7\W+buy 1\W+2990\W+Open", text);
        Assert.Equal("The trend is up.", text.Split('\n')[1].TrimEnd());
        Assert.Matches(@"(?s)Realized\W+0\.00.*Unrealized\W+0\.00.*Fees\W+-3\.00.*Funding\W+0\.00", text);
        Assert.Contains("* 2990", text);
        Assert.Matches(@"buy\W+2\W+3000\W+3\W", text);
        Assert.Contains("'[red] [2J'", text);
        Assert.InRange(text.TrimEnd().Split('\n').Length, 1, 24);
    }

    [Fact]
    public async Task The_live_view_drops_a_book_that_has_gone_stale_and_says_so()
    {
        var (clock, faults) = (new FakeTimeProvider(), new FaultPlan(seed: 1));
        await using var exchange = new LocalExchange(new LocalExchangeOptions { TimeProvider = clock });
        await using var connector = new Connector(exchange.Venue("alice", faults), new ConnectorOptions { TradingPairs = ["ETH-USD"] });
        await connector.StartAsync(TestContext.Current.CancellationToken);
        await using var events = connector.Subscribe();
        var view = new LiveView(connector, "ETH-USD", new Tally());
        Assert.Contains("2998.8", Draw(view));

        faults.Arm(Fault.HaltedChain, 1);
        var stale = events.OfType<FeedChanged>().FirstAsync(TestContext.Current.CancellationToken).AsTask();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!stale.IsCompleted)
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            await Task.Delay(5, patience.Token);
        }

        view.Add(await stale);
        Assert.Matches(@"(?s)No book.* stale +\S.*ETH-USD", Draw(view));
        Assert.DoesNotContain("2998.8", Draw(view));
    }

    private static string Draw(LiveView view)
    {
        using var screen = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(screen), Ansi = AnsiSupport.No, Enrichment = { UseDefaultEnrichers = false } });
        console.Profile.Width = 80;
        console.Write(view.Render());
        return screen.ToString();
    }
}
