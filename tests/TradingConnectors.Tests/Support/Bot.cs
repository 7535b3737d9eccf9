using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests.Support;

/// <summary>One rig after another on the same journal. A crashed rig is never run again, as a dead process is not.</summary>
internal sealed class Bot : IDisposable
{
    private readonly Action<ConnectorOptions>? _configure;
    private readonly List<ConnectorEvent> _earlier = [];
    private EventSubscription _subscription;

    public Bot(Action<ConnectorOptions>? configure = null)
    {
        _configure = configure;
        Rig = new Rig(Configure);
        _subscription = Rig.Connector.Subscribe(0);
    }

    public MemoryJournal Journal { get; } = new();

    public Rig Rig { get; private set; }

    public ScriptedVenue Venue => Rig.Venue;

    public Connector Connector => Rig.Connector;

    public Task Starting { get; private set; } = Task.CompletedTask;

    /// <summary>What a subscriber has got that resumes after each crash.</summary>
    public List<ConnectorEvent> Events
    {
        get
        {
            while (_subscription.TryRead(out var next))
            {
                _earlier.Add(next);
            }

            return _earlier;
        }
    }

    public string Story(ClientOrderId id) => OrderStories.Tell(Events, id);

    /// <summary>Makes commits hang until the test lets them go.</summary>
    public TaskCompletionSource HoldCommits()
    {
        var disk = new TaskCompletionSource();
        Journal.BeforeCommit = () => disk.Task;
        return disk;
    }

    /// <summary>Crashes, and makes the next connector without starting it. The exchange keeps its lists.</summary>
    public void Crash(double downSeconds = 1, string? history = null)
    {
        Events.RemoveAll(e => !e.IsJournalled);
        Journal.Crash();
        Journal.BeforeCommit = Journal.AfterCommit = () => Task.CompletedTask;
        var next = new ScriptedVenue { Time = new FakeTimeProvider(Venue.Time.GetUtcNow().AddSeconds(downSeconds)), TicketsGiven = Venue.TicketsGiven, History = history };
        next.OpenOrders.AddRange(Venue.OpenOrders);
        next.Fills.AddRange(Venue.Fills);
        next.Funding.AddRange(Venue.Funding);
        next.Positions.AddRange(Venue.Positions);
        Rig = new Rig(Configure, next, start: false);
        _subscription = Connector.Subscribe(_earlier.Count);
    }

    public void Start()
    {
        Starting = Connector.StartAsync();
        Rig.Run();
    }

    public void Restart(double downSeconds = 1)
    {
        Crash(downSeconds);
        Start();
    }

    /// <summary>A fill happens on the exchange, whether or not the stream tells of it.</summary>
    public FillReport Trade(string tradeId, decimal amount, string wireId = "w1")
    {
        var fill = Fill(tradeId, amount, wireId) with { Timestamp = Venue.Time.GetUtcNow() };
        Venue.Fills.Add(fill);
        Venue.Positions.Clear();
        Venue.Positions.Add(new Position { TradingPair = Pair, Amount = Venue.Fills.Sum(each => each.Amount), EntryPrice = 3000 });
        return fill;
    }

    public void SettleAs(params OrderReport[] reports) => Venue.OnSettle = _ => Task.FromResult<IReadOnlyList<OrderReport>>(reports);

    public void Dispose() => Rig.Dispose();

    private void Configure(ConnectorOptions options)
    {
        options.Journal = Journal;
        _configure?.Invoke(options);
    }
}
