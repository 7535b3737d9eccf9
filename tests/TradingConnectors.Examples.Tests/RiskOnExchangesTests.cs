using Snippets;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Local;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Examples.Tests;

/// <summary>Alice has 1000 USDC on an exchange with empty books and still prices, and Bob is rich.</summary>
public sealed class RiskOnExchangesTests : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly BudgetOptions Shrink = new() { Shrink = true };

    private readonly Stack<IAsyncDisposable> _running = [];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public async ValueTask DisposeAsync()
    {
        while (_running.TryPop(out var next))
        {
            await next.DisposeAsync();
        }
    }

    [Theory]
    [Slow]
    [InlineData("local", Side.Buy)]
    [InlineData("local", Side.Sell)]
    [InlineData("dydx", Side.Buy)]
    [InlineData("hyperliquid", Side.Buy)]
    [InlineData("hyperliquid", Side.Sell)]
    public async Task A_budgeted_list_fills_in_full_and_three_percent_more_does_not(string exchange, Side side)
    {
        var venues = await OpenAsync(exchange);
        var (alice, bob) = (await StartAsync(venues(0)), await StartAsync(venues(1)));
        OrderRequest[] wanted = [Order("BTC-USD", side, 0.1m, 60_000), Order("ETH-USD", side, 100, 3_000)];
        foreach (var request in wanted)
        {
            Assert.Null(await RestAsync(bob, request with { Side = side == Side.Buy ? Side.Sell : Side.Buy }));
        }

        var budget = await alice.Risk.GetBudgetAsync(wanted, Shrink, Token);

        Assert.Equal((0.1m, true), (budget[0].Request.Amount, budget[1].IsAffordable));
        Assert.Equal(OrderState.Filled, (await TakeAsync(alice, budget[0].Request)).State);
        Assert.Equal(EndReason.InsufficientFunds, (await TakeAsync(alice, budget[1].Request with { Amount = budget[1].Request.Amount * 1.03m })).EndReason);
        Assert.Equal(OrderState.Filled, (await TakeAsync(alice, budget[1].Request)).State);
    }

    [Theory]
    [Slow]
    [InlineData("ETH-USD", 1, 3_000)]
    [InlineData("xyz:TSLA-USD", 1, 400)]
    [InlineData("PURR/USDC", 1_000, 0.2)]
    public async Task On_Hyperliquid_a_resting_order_is_paid_for_once(string pair, decimal amount, decimal price)
    {
        var venue = (HyperliquidVenue)(await OpenAsync("hyperliquid"))(0);
        var alice = await StartAsync(venue);
        await venue.SetLeverageAsync("ETH-USD", 5, MarginMode.Cross, Token);
        Assert.Null(await RestAsync(alice, Order(pair, Side.Buy, amount, price)));

        var most = (await alice.Risk.GetBudgetAsync([Order(pair, Side.Buy, 1_000_000, price)], Shrink, Token))[0].Request;

        Assert.Equal(EndReason.InsufficientFunds, await RestAsync(alice, most with { Amount = most.Amount * 1.03m }));
        Assert.Null(await RestAsync(alice, most));
    }

    [Theory]
    [Slow]
    [InlineData("local")]
    [InlineData("dydx")]
    [InlineData("hyperliquid")]
    public async Task The_band_finds_its_mark_and_a_halt_clears_the_book(string exchange)
    {
        var venues = await OpenAsync(exchange);
        var alice = await StartAsync(venues(0), new RiskOptions { PriceBand = 0.05m });

        Assert.Equal(EndReason.PriceBand, await RestAsync(alice, Order("ETH-USD", Side.Buy, 0.1m, 3_200)));
        Assert.Null(await RestAsync(alice, Order("ETH-USD", Side.Buy, 0.1m, 2_900)));
        Assert.Equal(CancelOutcome.Cancelled, Assert.Single(await alice.Risk.HaltAsync()).Outcome);
        Assert.Empty((await (await StartAsync(venues(1))).WatchOrderBookAsync("ETH-USD", Token)).Bids);
    }

    [Fact]
    public async Task The_snippets_of_the_manual_do_what_it_says()
    {
        Assert.Equal(EndReason.PositionLimit, await RiskManual.LimitAsync());
        var alice = await StartAsync((await OpenAsync("local"))(0));

        await RiskManual.PlaceWhatFitsAsync(alice, [Order("ETH-USD", Side.Buy, 100, 3_000), Order("BTC-USD", Side.Buy, 1, 60_000)]);
        Assert.Equal(16.26m, Assert.Single(alice.OpenOrders).Amount);
        await RiskManual.GetOutAsync(alice);
        Assert.Equal((0, TradingMode.Halted), (alice.Health.OpenOrderCount, alice.Risk.Mode));
    }

    private static OrderRequest Order(string pair, Side side, decimal amount, decimal price) => new() { TradingPair = pair, Side = side, Amount = amount, Price = price };

    private static Task<InFlightOrder> TakeAsync(Connector connector, OrderRequest request) =>
        connector.WaitForEndAsync(connector.Place(request with { Type = OrderType.ImmediateOrCancel }), Token).WaitAsync(Patience, Token);

    /// <summary>Null once the exchange has accepted the order, and otherwise why it failed.</summary>
    private static async Task<EndReason?> RestAsync(Connector connector, OrderRequest request)
    {
        await using var events = connector.Subscribe();
        var id = connector.Place(request);
        var first = await events.OfType<OrderEvent>().FirstAsync(e => e.ClientOrderId == id && e is OrderCreated or OrderFailed, Token).AsTask().WaitAsync(Patience, Token);
        return first.Order.EndReason;
    }

    private async Task<Func<int, Venue>> OpenAsync(string exchange)
    {
        if (exchange == "local")
        {
            var local = new LocalExchange(new() { SimulatedMarket = false, Funding = false, BlockInterval = TimeSpan.FromMilliseconds(50) });
            _running.Push(local);
            local.SetBalance("0", 1_000);
            return account => local.Venue($"{account}");
        }

        var sandbox = await SandboxServer.StartAsync(new() { SimulatedMarket = false, RateLimits = false, Accounts = [new() { Balance = 1_000, SpotBalance = 1_000 }, new()] }, Token);
        _running.Push(sandbox);

        // The sandbox runs on the real clock, and a payment at a full hour would outdate a budget.
        foreach (var pair in (string[])["BTC-USD", "ETH-USD"])
        {
            sandbox.Dydx.SetFundingRate(pair, 0);
            sandbox.Hyperliquid.SetFundingRate(pair, 0);
        }

        return account => exchange == "dydx" ? OnDydx(sandbox, account) : new HyperliquidVenue(new()
        {
            Url = sandbox.Hyperliquid.Url,
            PrivateKey = sandbox.Hyperliquid.Accounts[account].PrivateKey,
            BuilderDexes = ["xyz"],
            RequestWeightPerMinute = null,
            SubscribeTimeout = Patience,
        });
    }

    private static DydxVenue OnDydx(SandboxServer sandbox, int account)
    {
        var options = DydxManual.OptionsFor(sandbox);
        (options.Mnemonic, options.RateLimits, options.SubscribeTimeout) = (sandbox.Dydx.Accounts[account].Mnemonic, null, Patience);
        return new DydxVenue(options);
    }

    private async Task<Connector> StartAsync(Venue venue, RiskOptions? risk = null)
    {
        var connector = new Connector(venue, new() { Risk = risk ?? new(), AttemptTimeout = Patience, MaxQueueTime = Patience, CancelOnStop = false });
        _running.Push(connector);
        await connector.StartAsync(Token);
        return connector;
    }
}
