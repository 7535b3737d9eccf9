using TradingConnectors.Sandbox;
using TradingConnectors.Simulation.Checking;
using TradingConnectors.Soak.Exchanges;
using TradingConnectors.Venues;

namespace TradingConnectors.Soak.Tests;

/// <summary>A sandbox without faults, the soak's insider, and one connector in this process.</summary>
internal sealed class Rig(SandboxServer server, Insider insider, Connector connector) : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public SandboxServer Server => server;

    public Insider Insider => insider;

    public Connector Connector => connector;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static async Task<Rig> StartAsync(VenueName name, SandboxOptions options, Func<Venue, Venue> wrap)
    {
        var server = await SandboxServer.StartAsync(options, Token);
        var insider = Insider.Of(ShortSoaks.PlanFor(name), server, TimeProvider.System);
        var setup = insider.SetupOf(0);
        Venue venue = name == VenueName.Hyperliquid
            ? new Hyperliquid.HyperliquidVenue(new() { Url = setup.Url, PrivateKey = setup.PrivateKey, SubscribeTimeout = Patience, RequestLifetime = Patience, RequestWeightPerMinute = null })
            : new Dydx.DydxVenue(new() { Network = Dydx.DydxNetwork.Local, IndexerUrl = setup.Url, GrpcUrl = setup.GrpcUrl, PrivateKey = setup.PrivateKey, SubscribeTimeout = Patience, RateLimits = null });
        var connector = new Connector(wrap(venue), new() { AttemptTimeout = Patience, MaxQueueTime = Patience, CancelOnStop = false });
        await connector.StartAsync(Token);
        return new(server, insider, connector);
    }

    /// <summary>Returns the event that says whether the order was created or failed.</summary>
    public async Task<ConnectorEvent> PlaceAsync(OrderRequest order)
    {
        await using var events = connector.Subscribe();
        var id = connector.Place(order);
        return await events.OfType<OrderEvent>().FirstAsync(next => next is OrderCreated or OrderFailed && next.Order.ClientOrderId == id, Token);
    }

    /// <summary>What the checker finds against one rule, in the evidence that a test adds to the ledger.</summary>
    public List<Violation> Check(Rule rule, Func<Evidence, Evidence> add)
    {
        var ledger = insider.Read(0, (books, balance) => books.ToLedger(terms => terms == new Bots.OrderTerms("ETH-USD", Side.Buy, 1) ? "a" : null, balance()));
        var evidence = new Evidence { Events = [], Placements = [new() { Tag = "a" }], Ledger = ledger, Connector = ledger.Account, Obstacles = insider.ObstaclesOf(0) };
        return [.. Checker.Check(add(evidence)).Where(violation => violation.Rule == rule)];
    }

    public async ValueTask DisposeAsync()
    {
        await connector.DisposeAsync();
        await server.DisposeAsync();
    }
}
