using System.Diagnostics;
using TradingConnectors.Testing;

namespace TradingConnectors.Dydx.Tests;

/// <summary>A connector on dYdX, its events, and the ways to wait for them.</summary>
internal sealed class Trader : IAsyncDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly EventSubscription _subscription;
    private readonly List<ConnectorEvent> _events = [];

    /// <summary>Unless a test sets them, the connector's timeouts are too long to fire on a busy machine.</summary>
    public Trader(DydxOptions options, ConnectorOptions? connectorOptions = null)
    {
        Venue = new DydxVenue(options);
        Connector = new Connector(Venue, connectorOptions ?? PatientOptions());
        _subscription = Connector.Subscribe();
    }

    public DydxVenue Venue { get; }

    public Connector Connector { get; }

    /// <summary>Moves the exchange on while a test waits.</summary>
    public Func<Task> Advance { get; set; } = () => Task.CompletedTask;

    public IReadOnlyList<ConnectorEvent> Events
    {
        get
        {
            while (_subscription.TryRead(out var published))
            {
                _events.Add(published);
            }

            return _events;
        }
    }

    public static ConnectorOptions PatientOptions() =>
        new() { AttemptTimeout = Patience, MaxQueueTime = Patience, RetryDelay = TimeSpan.FromMilliseconds(10), ReconcileInterval = TimeSpan.FromHours(1) };

    public static OrderRequest Bid(decimal price = 2900, decimal amount = 1) => new() { TradingPair = ContractSession.Pair, Side = Side.Buy, Amount = amount, Price = price };

    public static OrderRequest ShortBid(decimal price = 2900, decimal amount = 1) => Bid(price, amount) with { Lifetime = TimeSpan.FromSeconds(30) };

    /// <summary>A reduce-only sell: immediate-or-cancel at a price, or else a market order.</summary>
    public static OrderRequest Close(decimal? price = null, decimal amount = 1) =>
        Bid(amount: amount) with { Side = Side.Sell, ReduceOnly = true, Price = price, Type = price is null ? OrderType.Market : OrderType.ImmediateOrCancel };

    public static OrderRequest Stop() => Close() with { Trigger = OrderTrigger.StopLoss(2500) };

    public Task StartAsync() => Connector.StartAsync(TestContext.Current.CancellationToken);

    public ClientOrderId Place(OrderRequest request) => Connector.Place(request);

    public InFlightOrder Order(ClientOrderId id) => Connector.GetOrder(id)!;

    public string Story(ClientOrderId id) => OrderStories.Tell(Events, id);

    public async Task UntilAsync(Func<bool> condition, bool advance = true)
    {
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(10));
        for (var begun = Stopwatch.GetTimestamp(); !condition(); await poll.WaitForNextTickAsync(TestContext.Current.CancellationToken))
        {
            Assert.True(Stopwatch.GetElapsedTime(begun) < Patience, $"The wait was in vain. Events:\n{string.Join('\n', Events)}");
            if (advance)
            {
                await Advance();
            }
        }
    }

    public async Task ExpectAsync(ClientOrderId id, string story, bool advance = true)
    {
        await UntilAsync(() => Order(id).IsDone || Story(id) == story, advance);
        Assert.True(story == Story(id), $"Expected '{story}' but got '{Story(id)}'. {Order(id).EndMessage}");
    }

    public async ValueTask DisposeAsync() => await Connector.StopAsync(new CancellationToken(canceled: true));
}
