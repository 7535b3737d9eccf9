using System.Diagnostics;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting.Tests;

/// <summary>A started connector on a paper venue, and the ways to wait for it.</summary>
internal sealed class PaperSession : IAsyncDisposable
{
    private readonly List<ConnectorEvent> _events = [];
    private readonly EventSubscription _subscription;

    private PaperSession(Connector connector)
    {
        Connector = connector;
        _subscription = connector.Subscribe();
    }

    public Connector Connector { get; }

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

    public static SimulatedVenueOptions WithoutLatency() => new() { EntryLatency = TimeSpan.Zero, ResponseLatency = TimeSpan.Zero };

    public static async Task<PaperSession> StartAsync(Venue paper, Journal? journal = null)
    {
        var patience = TimeSpan.FromSeconds(60);
        var session = new PaperSession(new Connector(paper, new() { AttemptTimeout = patience, MaxQueueTime = patience, Journal = journal, CancelOnStop = journal is null }));
        await session.Connector.StartAsync(TestContext.Current.CancellationToken);
        return session;
    }

    public string StoryOf(ClientOrderId id) => OrderStories.Tell(Events, id);

    /// <summary>Places an order, and waits for its first event, or for its end if it never rests.</summary>
    public async Task<ClientOrderId> PlaceAsync(OrderRequest request)
    {
        var id = Connector.Place(request);
        await UntilAsync(() => Events.OfType<OrderEvent>().Any(each => each.ClientOrderId == id && (each is OrderCompleted or OrderCancelled or OrderFailed || request.Price is not null || request.Trigger is not null)));
        return id;
    }

    public async Task UntilAsync(Func<bool> condition)
    {
        var waited = Stopwatch.StartNew();
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(5));
        while (!condition())
        {
            Assert.True(waited.Elapsed < TimeSpan.FromSeconds(60), $"The condition never held. Events:\n{string.Join('\n', Events)}");
            await poll.WaitForNextTickAsync(TestContext.Current.CancellationToken);
        }
    }

    public ValueTask DisposeAsync() => Connector.DisposeAsync();
}
