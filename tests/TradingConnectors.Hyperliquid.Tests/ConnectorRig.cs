using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>
/// A real connector on the fake exchange and a fake clock. Every timeout is far away, so that a slow machine
/// causes none: a test that wants one moves the clock there.
/// </summary>
public abstract class ConnectorRig : IAsyncDisposable
{
    protected const string Btc = "BTC-USD";

    protected static readonly TimeSpan AttemptTimeout = TimeSpan.FromMinutes(40);
    protected static readonly TimeSpan ReconcileInterval = TimeSpan.FromHours(1);

    private readonly List<ConnectorEvent> _events = [];
    private Connector? _connector;
    private EventSubscription? _subscription;

    protected ConnectorRig()
    {
        Exchange = new FakeHyperliquid(Time);
        Options = Exchange.Options();
        Options.RequestLifetime = Options.SilenceTimeout = Options.SubscribeTimeout = TimeSpan.FromDays(1);
    }

    protected FakeTimeProvider Time { get; } = new(new DateTimeOffset(2026, 3, 1, 12, 0, 0, TimeSpan.Zero));

    protected HyperliquidOptions Options { get; }

    protected Connector Connector => _connector ?? throw new InvalidOperationException("The test has not started the connector.");

    protected HyperliquidVenue Venue { get; private set; } = null!;

    protected ConcurrentQueue<string> Log { get; } = new();

    private protected FakeHyperliquid Exchange { get; }

    public async ValueTask DisposeAsync()
    {
        if (_connector is not null)
        {
            await _connector.StopAsync(new CancellationToken(canceled: true));
        }

        Exchange.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string Refusal(string error) => $$"""{"status":"err","response":"{{error}}"}""";

    protected static string Statuses(string statuses) => $$$"""{"status":"ok","response":{"type":"order","data":{"statuses":[{{{statuses}}}]}} }""";

    protected static OrderRequest Bid(decimal price, OrderType type = OrderType.Limit) =>
        new() { TradingPair = Btc, Side = Side.Buy, Amount = 0.01m, Price = price, Type = type };

    protected Task StartAsync(params string[] watchedPairs)
    {
        Venue = new HyperliquidVenue(Options);
        _connector = new Connector(Venue, new ConnectorOptions
        {
            TradingPairs = watchedPairs,
            AttemptTimeout = AttemptTimeout,
            MaxQueueTime = AttemptTimeout,
            ReconcileInterval = ReconcileInterval,
            CancelOnStop = false,
            LoggerFactory = new RecordingLogger(Log),
        });
        _subscription = _connector.Subscribe();
        return _connector.StartAsync(TestContext.Current.CancellationToken);
    }

    /// <summary>Starts with the clock running through the start's retries, and gives the message that it fails with.</summary>
    protected async Task<string> FailToStartAsync()
    {
        var start = StartAsync();
        await RunUntilAsync(() => start.IsCompleted);
        return (await Assert.ThrowsAsync<ConnectorException>(() => start)).Message;
    }

    protected List<T> Events<T>()
    {
        while (_subscription!.TryRead(out var next))
        {
            _events.Add(next);
        }

        return [.. _events.OfType<T>()];
    }

    /// <summary>The names of an order's events, such as "Created Filled Completed".</summary>
    protected string Story(ClientOrderId id) =>
        string.Join(' ', Events<OrderEvent>().Where(each => each.ClientOrderId == id).Select(each => each.GetType().Name["Order".Length..]));

    protected List<string> Sent(string type) => [.. Exchange.Actions.Where(body => (string?)JsonNode.Parse(body)!["action"]!["type"] == type)];

    protected List<JsonNode> SentOrders() => [.. Sent("order").SelectMany(body => JsonNode.Parse(body)!["action"]!["orders"]!.AsArray()).OfType<JsonNode>()];

    protected int Asked(string type) => Exchange.Queries.Count(query => (string?)query["type"] == type);

    protected int Subscribed(string type) => Exchange.Subscriptions.Count(subscription => (string?)subscription["type"] == type);

    /// <summary>Waits for a condition while the clock stands still.</summary>
    protected Task UntilAsync(Func<bool> condition) => WatchAsync(condition, TimeSpan.Zero);

    /// <summary>Runs the clock until a condition holds.</summary>
    protected Task RunUntilAsync(Func<bool> condition) => WatchAsync(condition, TimeSpan.FromMilliseconds(100));

    protected async Task<ClientOrderId> RestingAsync(OrderRequest request)
    {
        var id = Connector.Place(request);
        await UntilAsync(() => Connector.GetOrder(id)!.State == OrderState.Open);
        return id;
    }

    /// <summary>Waits for an order's end with the clock still, which shows that no retry or poll was needed.</summary>
    protected async Task<InFlightOrder> EndAsync(ClientOrderId id)
    {
        await UntilAsync(() => Connector.GetOrder(id)!.IsDone);
        return Connector.GetOrder(id)!;
    }

    protected async Task<InFlightOrder> RunToEndAsync(ClientOrderId id)
    {
        await RunUntilAsync(() => Connector.GetOrder(id)!.IsDone);
        return Connector.GetOrder(id)!;
    }

    private async Task WatchAsync(Func<bool> condition, TimeSpan step)
    {
        var watch = Stopwatch.StartNew();
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(3));
        while (!condition())
        {
            if (watch.Elapsed > TimeSpan.FromMinutes(1))
            {
                Assert.Fail($"The condition never held. The log:\n{string.Join('\n', Log.TakeLast(20))}");
            }

            Time.Advance(step);
            await poll.WaitForNextTickAsync();
        }
    }
}
