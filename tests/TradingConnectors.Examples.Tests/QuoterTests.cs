using System.Net.Http.Json;
using System.Text.Json;
using ExampleHost;
using MarketMaker;
using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Local;
using TradingConnectors.Sandbox;
using TradingConnectors.Strategies.Testing;

namespace TradingConnectors.Examples.Tests;

/// <summary>The market maker's strategy.</summary>
public sealed class QuoterTests
{
    private const string Pair = "ETH-USD";
    private const int Minutes = 10;

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestShortTerm = 40 * new LocalExchangeOptions().BlockInterval;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    // A moving market takes all 30 actions of each minute, and the 30 that the quoter starts with.
    [Theory]
    [InlineData(0, 20)]
    [InlineData(0.8, 34)]
    public void Under_dydxs_rules_it_keeps_quoting_at_a_bounded_pace_with_short_term_orders(double movePerSecond, int mostPerMinute)
    {
        using var test = Harness(new() { ConfigureExchange = rules => rules.EquityTiers = true });
        test.Start();
        var end = test.Now.AddMinutes(Minutes);

        for (var step = 0; test.Now < end; step++)
        {
            test.SetPrice(Pair, 3_000 + ((decimal)movePerSecond * (step % 2)));
            test.Advance(Second / 2);
        }

        var actions = test.Events.Count(each => each is OrderCreated or OrderFailed or OrderCancelled { Reason: EndReason.CancelRequested });
        Assert.InRange(actions, 15 * Minutes, mostPerMinute * Minutes);
        Assert.All(test.Events.OfType<OrderCreated>(), created => Assert.True(created.Order.Lifetime <= LongestShortTerm));
        Assert.DoesNotContain(test.Events, each => each is OrderFailed { Reason: not EndReason.PostOnlyWouldCross });
    }

    [Fact]
    public void It_cancels_its_quotes_and_places_none_while_the_book_is_withdrawn()
    {
        var faults = new FaultPlan(seed: 1);
        using var test = Harness(new() { Faults = faults });
        test.Start();

        faults.Arm(Fault.HaltedChain, 1);
        test.Advance(6 * Second);

        Assert.Equal([OrderState.PendingCancel, OrderState.PendingCancel], test.Connector.OpenOrders.Select(order => order.State));
        Assert.Equal("Not quoting: there is no fresh book.", test.Strategy.Status);
    }

    [Fact]
    public void After_a_refusal_it_places_nothing_for_three_seconds()
    {
        using var test = Harness(new() { ConfigureConnector = options => options.Risk.MaxOrderNotional = 100 });

        test.Start();
        test.Advance(7 * Second);

        var tries = test.Events.OfType<OrderFailed>().Where(failed => failed.Side == Side.Buy).Select(failed => failed.Timestamp).ToList();
        Assert.Equal([3 * Second, 3 * Second], tries.Zip(tries.Skip(1), (earlier, later) => later - earlier));
    }

    [Fact]
    public async Task On_hyperliquid_its_quotes_have_no_lifetime_and_cost_two_actions()
    {
        await using var sandbox = await SandboxServer.StartAsync(new SandboxOptions { SimulatedMarket = false, Hyperliquid = { UnifiedAccounts = true } }, Token);
        await using var other = new Connector(Venue(1));
        await using var connector = new Connector(Venue(0), new() { TradingPairs = [Pair] });
        await using var events = connector.Subscribe();
        await Task.WhenAll(other.StartAsync(Token), connector.StartAsync(Token));
        other.Buy(Pair, 1, 2_990);
        other.Sell(Pair, 1, 3_010);
        using var stop = new CancellationTokenSource();
        var quoting = new StrategyRunner(new Quoter(Pair), connector).RunAsync(stop.Token);

        await events.OfType<OrderCreated>().Take(2).ToListAsync(Token);

        // The connector would end a lifetime with a cancel.
        Assert.All(connector.OpenOrders, order => Assert.Equal((OrderState.Open, null), (order.State, order.Lifetime)));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var answer = await http.PostAsJsonAsync(new Uri(sandbox.Url, "/info"), new { type = "userRateLimit", user = sandbox.Hyperliquid.Accounts[0].Address }, Token);
        Assert.Equal(2, JsonElement.Parse(await answer.Content.ReadAsStringAsync(Token)).GetProperty("nRequestsUsed").GetInt32());
        await stop.CancelAsync();
        await quoting;

        HyperliquidVenue Venue(int account) => new(new HyperliquidOptions { Url = sandbox.Hyperliquid.Url, PrivateKey = sandbox.Hyperliquid.Accounts[account].PrivateKey });
    }

    [Fact]
    public async Task The_example_cancels_a_quote_that_the_strategy_does_not_know_and_leaves_a_stop_loss()
    {
        await using var exchange = new LocalExchange(new() { TimeProvider = new FakeTimeProvider(), ManualBlocks = true, SimulatedMarket = false });
        await using var connector = new Connector(exchange.Venue("alice"), new() { CancelOnStop = false });
        await connector.StartAsync(Token);
        var quote = connector.Buy(Pair, 1, 2_900);
        var kept = connector.Place(new OrderRequest { TradingPair = Pair, Side = Side.Sell, Type = OrderType.Market, Amount = 1, Trigger = OrderTrigger.StopLoss(2_800), KeepOnStop = true });
        await exchange.StepAsync(2);

        await StrategyRun.RunAsync(new Quoter(Pair), connector, _ => { }, new CancellationToken(canceled: true));
        await exchange.StepAsync(2);

        Assert.Equal((OrderState.Cancelled, OrderState.Open), (connector.GetOrder(quote)!.State, connector.GetOrder(kept)!.State));
    }

    private static StrategyHarness<Quoter> Harness(StrategyHarnessOptions options) => new(() => new Quoter(Pair), options);
}
