using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;

namespace TradingConnectors.Backtesting.Tests;

/// <summary>A production connector on a simulated exchange, which a test moves through its data on one thread.</summary>
internal sealed class ExchangeSession : IDisposable
{
    private static readonly TimeSpan LongestStep = TimeSpan.FromMilliseconds(100);

    private readonly FakeTimeProvider _clock = new(Script.At(0));
    private readonly ManualScheduler _scheduler = new();
    private readonly List<ConnectorEvent> _events = [];
    private readonly EventSubscription _subscription;

    /// <summary>Runs the data until its first market has a book, and starts the connector then.</summary>
    public ExchangeSession(SimulatedVenueOptions options, params MarketEvent[] data)
    {
        TradingRule[] rules = [.. data.Select(each => each.TradingPair).Distinct().Select(pair => new TradingRule { TradingPair = pair, PriceTick = 0.01m, AmountStep = 0.01m })];
        Exchange = new SimulatedExchange(options, rules, _clock, data);
        Connector = new Connector(Exchange.CreateVenue(), new() { Scheduler = _scheduler, TradingPairs = [rules[0].TradingPair] });
        _subscription = Connector.Subscribe();
        Exchange.RunDue();
        RunUntil(() => Exchange.HasBook(rules[0].TradingPair));
        Finish(async () =>
        {
            await Connector.StartAsync();
            return true;
        });
    }

    public SimulatedExchange Exchange { get; }

    public Connector Connector { get; }

    public DateTimeOffset Now => _clock.GetUtcNow();

    public MarketStatistics Statistics => Exchange.Statistics[0];

    public IReadOnlyList<ConnectorEvent> Events
    {
        get
        {
            while (_subscription.TryRead(out var next))
            {
                _events.Add(next);
            }

            return _events;
        }
    }

    public IReadOnlyList<OrderFilled> Fills => [.. Events.OfType<OrderFilled>()];

    public string StoryOf(ClientOrderId id) => OrderStories.Tell(Events, id);

    /// <summary>Places an order, and runs until its answer is back.</summary>
    public ClientOrderId Place(OrderRequest request)
    {
        var id = Connector.Place(request);
        RunTo(Now + Exchange.Options.EntryLatency + Exchange.Options.ResponseLatency);
        return id;
    }

    public void RunTo(double seconds) => RunTo(Script.At(seconds));

    public Task<T> Begin<T>(Func<Task<T>> call)
    {
        var task = Task.Factory.StartNew(call, CancellationToken.None, TaskCreationOptions.None, _scheduler).Unwrap();
        _scheduler.Drain();
        return task;
    }

    public T Finish<T>(Func<Task<T>> call)
    {
        var task = Begin(call);
        RunUntil(() => task.IsCompleted);
        return task.GetAwaiter().GetResult();
    }

    /// <summary>Reads a stream in the background, and notes when each item came.</summary>
    public List<(DateTimeOffset Time, T Item)> Collect<T>(IAsyncEnumerable<T> stream)
    {
        List<(DateTimeOffset, T)> items = [];
        _ = Begin(async () =>
        {
            await foreach (var item in stream)
            {
                items.Add((Now, item));
            }

            return true;
        });
        return items;
    }

    /// <summary>Holds the connector's events and positions against the exchange's own books.</summary>
    public void AssertAccountedFor()
    {
        Assert.Empty(Finish(() => Connector.StopAsync()));
        OrderStories.AssertWhole(Events);
        Assert.DoesNotContain(Events, each => each is OrderUnconfirmed or PositionChanged { IsCorrection: true });
        Assert.All(Exchange.Markets.All.Where(market => !market.Rule.IsSpot), market => Assert.Equal(Exchange.Account.Ledger.HoldingIn(market), Connector.GetPosition(market.TradingPair).Amount));
    }

    public void Dispose() => Exchange.Dispose();

    private void RunTo(DateTimeOffset end)
    {
        _scheduler.Drain();
        while (Now < end || Exchange.NextTime <= end)
        {
            Step(end);
        }
    }

    private void RunUntil(Func<bool> condition)
    {
        var limit = Now.AddHours(1);
        while (!condition())
        {
            Assert.True(Now < limit, "The condition never held.");
            Step(limit);
        }
    }

    private void Step(DateTimeOffset limit)
    {
        DateTimeOffset[] times = [limit, Now + LongestStep, Exchange.NextTime ?? limit];
        _clock.SetUtcNow(times.Min());
        Exchange.RunDue();
        _scheduler.Drain();
    }

    private sealed class ManualScheduler : TaskScheduler
    {
        private readonly Queue<Task> _ready = [];
        private readonly int _thread = Environment.CurrentManagedThreadId;
        private volatile bool _wasEntered;

        public void Drain()
        {
            // An await prefers the test runner's context to this scheduler.
            var context = SynchronizationContext.Current;
            SynchronizationContext.SetSynchronizationContext(null);
            while (_ready.TryDequeue(out var task))
            {
                TryExecuteTask(task);
            }

            SynchronizationContext.SetSynchronizationContext(context);
            Assert.False(_wasEntered, "Work came from another thread, so the run would not repeat.");
        }

        protected override void QueueTask(Task task)
        {
            _wasEntered |= Environment.CurrentManagedThreadId != _thread;
            _ready.Enqueue(task);
        }

        protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

        protected override IEnumerable<Task>? GetScheduledTasks() => null;
    }
}
