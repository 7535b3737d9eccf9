using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace TradingConnectors.Testing;

/// <summary>A connector on an exchange under test, and the ways to wait on the two.</summary>
public abstract class ContractSession : IAsyncDisposable
{
    public const string Pair = "ETH-USD";

    /// <summary>Short-term on a chain, and too long to pass during a test on a real clock.</summary>
    protected static readonly TimeSpan ShortLife = TimeSpan.FromSeconds(60);

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly List<ConnectorEvent> _events = [];
    private readonly MemoryJournal? _journal;
    private EventSubscription _subscription;

    protected ContractSession(ExchangeUnderTest exchange, MemoryJournal? journal = null)
    {
        Exchange = exchange;
        _journal = journal;
        MakeConnector();
    }

    protected ExchangeUnderTest Exchange { get; }

    protected FaultyVenue Venue { get; private set; }

    protected Connector Connector { get; private set; }

    protected IReadOnlyList<ConnectorEvent> Events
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

    public async ValueTask DisposeAsync()
    {
        await Connector.StopAsync(new CancellationToken(canceled: true));
        await Exchange.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    protected static OrderRequest Buy(decimal amount, decimal price) => new() { TradingPair = Pair, Side = Side.Buy, Amount = amount, Price = price };

    protected Task StartAsync() => Connector.StartAsync(TestContext.Current.CancellationToken);

    /// <summary>Ends the connector as the death of its process would: it sends nothing more, and its journal hears nothing more.</summary>
    protected async Task CrashAsync()
    {
        _journal!.Crash();
        await Connector.StopAsync(new CancellationToken(canceled: true));
        var published = Events.Count(e => e.IsJournalled);
        _events.RemoveRange(published, _events.Count - published);
    }

    /// <summary>Starts the next connector on the journal, and reads on from the last event of the one before.</summary>
    protected async Task RestartAsync(bool advance = true)
    {
        MakeConnector();
        var start = StartAsync();
        await UntilAsync(() => start.IsFaulted || Connector.IsReady, advance);
        await start;
    }

    protected InFlightOrder Order(ClientOrderId id) => Connector.GetOrder(id)!;

    protected async Task UntilAsync(Func<bool> condition, bool advance = true)
    {
        var waited = Stopwatch.StartNew();
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(5));
        while (!condition())
        {
            if (waited.Elapsed > Patience)
            {
                Assert.Fail($"The condition never held. Events:\n{string.Join('\n', Events)}");
            }

            await (advance ? Exchange.AdvanceAsync() : Task.CompletedTask);
            await poll.WaitForNextTickAsync(TestContext.Current.CancellationToken);
        }
    }

    protected async Task UntilStoryAsync(ClientOrderId id, string story)
    {
        await UntilAsync(() => OrderStories.Tell(Events, id) == story || Events.Any(e => e is OrderCompleted or OrderCancelled or OrderFailed && ((OrderEvent)e).ClientOrderId == id));
        Assert.Equal(story, OrderStories.Tell(Events, id));
    }

    protected async Task<T> FinishAsync<T>(Task<T> task)
    {
        await UntilAsync(() => task.IsCompleted);
        return await task;
    }

    /// <summary>Stops the connector, and holds its events and position against the exchange's own books.</summary>
    protected async Task AssertAccountedForAsync()
    {
        await FinishAsync(_journal is null ? Task.FromResult<IReadOnlyList<CancelResult>>([]) : Connector.CancelAllAsync());
        Assert.Empty(await FinishAsync(Connector.StopAsync(TestContext.Current.CancellationToken)));
        OrderStories.AssertWhole(Events);
        Assert.Equal((Exchange.Position, 0), (Connector.GetPosition(Pair).Amount, Exchange.OpenOrders));
    }

    [MemberNotNull(nameof(Venue), nameof(Connector), nameof(_subscription))]
    private void MakeConnector()
    {
        Venue = new FaultyVenue(Exchange.NewVenue());

        // The periodic pass would mend a broken stream or reconnect, and timeouts would fire on a busy machine.
        Connector = new Connector(Venue, new ConnectorOptions
        {
            ReconcileInterval = TimeSpan.FromHours(1),
            AttemptTimeout = Patience,
            MaxQueueTime = Patience,
            StopStepTimeout = TimeSpan.FromSeconds(1),
            RetryDelay = TimeSpan.FromMilliseconds(10),
            Journal = _journal,
            CancelOnStop = _journal is null,
        });
        _subscription = _journal is null ? Connector.Subscribe() : Connector.Subscribe(_events.Count);
    }
}
