using System.Net.Http.Json;
using System.Text.Json;
using MarketMaker;
using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Local;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Examples.Tests;

/// <summary>The market maker's strategy, looking at the book four times a second on a fake clock.</summary>
public sealed class QuoterTests
{
    private const string Pair = "ETH-USD";
    private const int Minutes = 10;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private readonly FakeTimeProvider _time = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    // A moving market takes all 30 actions of each minute, and the 30 that the quoter starts with.
    [Theory]
    [InlineData(false, 20)]
    [InlineData(true, 34)]
    public async Task Under_dydxs_limits_it_keeps_quoting_at_a_bounded_pace_and_no_order_is_refused(bool isMoving, int mostPerMinute)
    {
        await using var exchange = new LocalExchange(new() { TimeProvider = _time, ManualBlocks = true, SimulatedMarket = isMoving, RateLimits = true, EquityTiers = true });
        await using var connector = await StartAsync(exchange);
        await using var events = connector.Subscribe();
        var quoter = new Quoter(connector, Pair, _time);
        List<OrderEvent> seen = [];

        for (var passed = TimeSpan.Zero; passed.TotalMinutes < Minutes; passed += Interval)
        {
            quoter.Step();
            await exchange.StepAsync();
            _time.Advance(Interval);
            while (events.TryRead(out var next))
            {
                seen.AddRange(next is OrderEvent order ? [order] : []);
            }
        }

        var actions = seen.Count(each => each is OrderCreated or OrderFailed or OrderCancelled { Reason: EndReason.CancelRequested });
        Assert.InRange(actions, 15 * Minutes, mostPerMinute * Minutes);
        Assert.DoesNotContain(seen, each => each is OrderFailed { Reason: not EndReason.PostOnlyWouldCross });
    }

    [Fact]
    public async Task It_cancels_its_quotes_and_places_none_while_the_book_is_withdrawn()
    {
        var faults = new FaultPlan(seed: 1);
        await using var exchange = new LocalExchange(new() { TimeProvider = _time, SimulatedMarket = false });
        await using var connector = await StartAsync(exchange, faults);
        var quoter = new Quoter(connector, Pair, _time);
        quoter.Step();
        await exchange.StepAsync();

        faults.Arm(Fault.HaltedChain, 1);
        _time.Advance(TimeSpan.FromSeconds(5));
        quoter.Step();
        quoter.Step();

        Assert.Equal([OrderState.PendingCancel, OrderState.PendingCancel], connector.OpenOrders.Select(order => order.State));
    }

    [Fact]
    public async Task On_hyperliquid_a_still_market_costs_two_actions_in_all()
    {
        await using var sandbox = await SandboxServer.StartAsync(new SandboxOptions { SimulatedMarket = false, Hyperliquid = { UnifiedAccounts = true } }, Token);
        await using var other = new Connector(Venue(1));
        await using var connector = new Connector(Venue(0), new() { TradingPairs = [Pair] });
        await Task.WhenAll(other.StartAsync(Token), connector.StartAsync(Token));
        other.Buy(Pair, 1, 2_990);
        other.Sell(Pair, 1, 3_010);
        var quoter = new Quoter(connector, Pair, _time);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (connector.OpenOrders.Count(order => order.State == OrderState.Open) < 2)
        {
            quoter.Step();
            await Task.Delay(10, patience.Token);
        }

        for (var passed = TimeSpan.Zero; passed.TotalMinutes < Minutes; passed += Interval)
        {
            _time.Advance(Interval);
            quoter.Step();
        }

        // The connector would end a lifetime with a cancel, on its own clock.
        Assert.All(connector.OpenOrders, order => Assert.Equal((OrderState.Open, null), (order.State, order.Lifetime)));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var answer = await http.PostAsJsonAsync(new Uri(sandbox.Url, "/info"), new { type = "userRateLimit", user = sandbox.Hyperliquid.Accounts[0].Address }, Token);
        Assert.Equal(2, JsonElement.Parse(await answer.Content.ReadAsStringAsync(Token)).GetProperty("nRequestsUsed").GetInt32());

        HyperliquidVenue Venue(int account) => new(new HyperliquidOptions { Url = sandbox.Hyperliquid.Url, PrivateKey = sandbox.Hyperliquid.Accounts[account].PrivateKey });
    }

    private static async Task<Connector> StartAsync(LocalExchange exchange, FaultPlan? faults = null)
    {
        exchange.Place("bob", new OrderRequest { TradingPair = Pair, Side = Side.Buy, Amount = 1, Price = 2_900 });
        exchange.Place("bob", new OrderRequest { TradingPair = Pair, Side = Side.Sell, Amount = 1, Price = 3_100 });
        await exchange.StepAsync();
        var connector = new Connector(faults is null ? exchange.Venue("alice") : exchange.Venue("alice", faults), new() { TradingPairs = [Pair] });
        await connector.StartAsync(Token);
        return connector;
    }
}
