using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>
/// A real connector on a fake clock. Every timeout is far away, so that a slow machine
/// causes none: a test that wants one moves the clock there.
/// </summary>
public abstract class RunningConnector(DateTimeOffset start) : IAsyncDisposable
{
    protected const string Btc = "BTC-USD";

    protected static readonly TimeSpan AttemptTimeout = TimeSpan.FromMinutes(40);
    protected static readonly TimeSpan ReconcileInterval = TimeSpan.FromHours(1);

    private readonly List<ConnectorEvent> _events = [];
    private Connector? _connector;
    private EventSubscription? _subscription;

    protected static CancellationToken Token => TestContext.Current.CancellationToken;

    protected FakeTimeProvider Time { get; } = new(start);

    protected HyperliquidOptions Options { get; } = new()
    {
        RequestLifetime = TimeSpan.FromDays(1),
        SilenceTimeout = TimeSpan.FromDays(1),
        SubscribeTimeout = TimeSpan.FromDays(1),
        RequestWeightPerMinute = null,
    };

    protected Connector Connector => _connector ?? throw new InvalidOperationException("The test has not started the connector.");

    protected HyperliquidVenue Venue { get; private set; } = null!;

    protected ConcurrentQueue<string> Log { get; } = new();

    protected virtual bool MayClockRun => true;

    public async ValueTask DisposeAsync()
    {
        if (_connector is not null)
        {
            await StopAtOnceAsync();
        }

        await CloseExchangeAsync();
        GC.SuppressFinalize(this);
    }

    protected static OrderRequest Bid(decimal price, OrderType type = OrderType.Limit) =>
        new() { TradingPair = Btc, Side = Side.Buy, Amount = 0.01m, Price = price, Type = type };

    protected abstract ValueTask CloseExchangeAsync();

    protected virtual Venue Wrap(HyperliquidVenue venue) => venue;

    protected virtual ConnectorOptions Patience() => new() { AttemptTimeout = AttemptTimeout, MaxQueueTime = AttemptTimeout, ReconcileInterval = ReconcileInterval };

    protected Task StartAsync(params string[] watchedPairs)
    {
        Options.TimeProvider = Time;
        Venue = new HyperliquidVenue(Options);
        var options = Patience();
        options.TradingPairs = watchedPairs;
        options.CancelOnStop = false;
        options.LoggerFactory = new RecordingLogger(Log);
        _connector = new Connector(Wrap(Venue), options);
        _subscription = options.Journal is null ? _connector.Subscribe() : _connector.Subscribe(_events.Count);
        return _connector.StartAsync(TestContext.Current.CancellationToken);
    }

    /// <summary>Ends the connector as the death of its process would. The next start reads on from its last event.</summary>
    protected async Task CrashAsync(MemoryJournal journal)
    {
        journal.Crash();
        await StopAtOnceAsync();
        var published = Events<ConnectorEvent>().Count(each => each.IsJournalled);
        _events.RemoveRange(published, _events.Count - published);
    }

    /// <summary>Starts with the clock running through the start's retries, and gives the message that it fails with.</summary>
    protected Task<string> FailToStartAsync() => FailToStartAsync<VenueSetupException>();

    protected async Task<string> FailToStartAsync<TException>(params string[] watchedPairs)
        where TException : ConnectorException
    {
        var starting = StartAsync(watchedPairs);
        await RunUntilAsync(() => starting.IsCompleted);
        return (await Assert.ThrowsAsync<TException>(() => starting)).Message;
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

    /// <summary>Waits for a condition while the clock stands still.</summary>
    protected Task UntilAsync(Func<bool> condition) => WatchAsync(condition, TimeSpan.Zero);

    /// <summary>Runs the clock until a condition holds that is minutes away.</summary>
    protected Task RaceUntilAsync(Func<bool> condition) => WatchAsync(condition, TimeSpan.FromSeconds(1));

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

    // Even this stop waits some seconds for a request that the exchange is holding, unless the clock runs.
    private async Task StopAtOnceAsync()
    {
        var stopping = Connector.StopAsync(new CancellationToken(canceled: true));
        await RunUntilAsync(() => stopping.IsCompleted);
        await stopping;
    }

    private async Task WatchAsync(Func<bool> condition, TimeSpan step)
    {
        var watch = Stopwatch.StartNew();
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(3));
        while (!condition())
        {
            if (watch.Elapsed > TimeSpan.FromMinutes(1))
            {
                Assert.Fail($"The condition never held. The events and the log:\n{string.Join('\n', Events<ConnectorEvent>().TakeLast(10))}\n{string.Join('\n', Log.TakeLast(20))}");
            }

            Time.Advance(MayClockRun ? step : TimeSpan.Zero);
            await poll.WaitForNextTickAsync();
        }
    }
}
