using TradingConnectors.Sandbox;
using TradingConnectors.Simulation.Checking;
using TradingConnectors.Soak.Bots;
using TradingConnectors.Soak.Exchanges;

namespace TradingConnectors.Soak.Tests;

public sealed class LedgerTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(VenueName.Hyperliquid)]
    [InlineData(VenueName.Dydx)]
    public async Task The_ledger_shows_an_order_that_is_sent_again_under_another_id_as_a_double(VenueName venue)
    {
        await using var server = await SandboxServer.StartAsync(new() { SimulatedMarket = false, RateLimits = false }, Token);
        var insider = Insider.Of(venue, server, TimeProvider.System);
        var order = new OrderRequest { TradingPair = "ETH-USD", Side = Side.Buy, Amount = 1, Price = 2_900, Tag = "a" };
        await using var connector = await StartAsync(insider.SetupOf(0));

        await PlaceAsync(connector, order);
        Assert.DoesNotContain(Check(insider), violation => violation.Rule == Rule.NoOrderTwice);

        await PlaceAsync(connector, order with { Tag = null });
        Assert.Contains(Check(insider), violation => violation.Rule == Rule.NoOrderTwice);
    }

    private static async Task<Connector> StartAsync(BotSetup setup)
    {
        var patience = TimeSpan.FromMinutes(1);
        Venues.Venue venue = setup.Venue == VenueName.Hyperliquid
            ? new Hyperliquid.HyperliquidVenue(new() { Url = setup.Url, PrivateKey = setup.PrivateKey, SubscribeTimeout = patience, RequestLifetime = patience })
            : new Dydx.DydxVenue(new() { Network = Dydx.DydxNetwork.Local, IndexerUrl = setup.Url, GrpcUrl = setup.GrpcUrl, PrivateKey = setup.PrivateKey, SubscribeTimeout = patience, RateLimits = null });
        var connector = new Connector(venue, new() { AttemptTimeout = patience, MaxQueueTime = patience, CancelOnStop = false });
        await connector.StartAsync(Token);
        return connector;
    }

    private static async Task PlaceAsync(Connector connector, OrderRequest order)
    {
        await using var events = connector.Subscribe();
        connector.Place(order);
        Assert.IsType<OrderCreated>(await events.FirstAsync(next => next is OrderCreated or OrderFailed, Token));
    }

    private static IReadOnlyList<Violation> Check(Insider insider)
    {
        var ledger = insider.Read(0, (books, balance) => books.ToLedger(terms => terms == new OrderTerms("ETH-USD", Side.Buy, 1) ? "a" : null, balance()));
        return Checker.Check(new() { Events = [], Placements = [new() { Tag = "a" }], Ledger = ledger, Connector = ledger.Account });
    }
}
