using TradingConnectors.Simulation.Checking;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Simulation.World;

/// <summary>
/// The program around the connector, through all its lives. It writes down what it placed and what it heard, and after
/// a restart reads on from the last event that it has.
/// </summary>
internal sealed class Bot(VirtualTime time, Func<Venue> newVenue, ConnectorOptions options, Random random)
{
    private readonly HashSet<string?> _tagsHeard = [];
    private readonly List<ClientOrderId> _cancelled = [];
    private readonly List<(ClientOrderId Id, DateTimeOffset At)> _cancelledInThisLife = [];
    private DateTimeOffset _lastEventAt;
    private int _placedBeforeStop;
    private Life? _life;
    private Task? _stop;
    private DateTimeOffset _downUntil;

    public List<string> Events { get; } = [];

    public List<Placement> Placements { get; } = [];

    public int Crashes { get; private set; }

    public int Stops { get; private set; }

    public int FailedStarts { get; private set; }

    /// <summary>Whether a connector has read the account's starting state.</summary>
    public bool HasBeenReady { get; private set; }

    /// <summary>The orders that it cancelled. Of a life that has ended, only those count after which it heard an event, which shows a commit.</summary>
    public IEnumerable<ClientOrderId> Cancelled => _cancelled.Concat(_cancelledInThisLife.Select(cancel => cancel.Id));

    /// <summary>The connector, once it has started.</summary>
    public Connector? Connector => _life is { Start.IsCompletedSuccessfully: true } ? _life.Connector : null;

    /// <summary>Reads the events so far, and starts a connector if none is running or starting.</summary>
    public void KeepRunning()
    {
        ReadEvents();
        if (_stop is { IsCompleted: true } || _life is { Start.IsFaulted: true })
        {
            FailedStarts += _stop is null ? 1 : 0;
            _stop?.GetAwaiter().GetResult();
            CutOffUnheard(from: _stop is null ? Placements.Count : _placedBeforeStop);
            GoDown();
        }

        if (_life is null && time.GetUtcNow() >= _downUntil)
        {
            var scheduler = new ProcessScheduler(time);
            options.Scheduler = scheduler;
            var venue = newVenue();
            var connector = new Connector(venue, options);
            var events = options.Journal is null ? connector.Subscribe() : connector.Subscribe(afterSequence: Events.Count);
            _life = new(scheduler, venue, connector, events, connector.StartAsync());
        }
    }

    public void Cancel(Connector connector, ClientOrderId id)
    {
        if (connector.Cancel(id) && _stop is null)
        {
            _cancelledInThisLife.Add((id, time.GetUtcNow()));
        }
    }

    /// <summary>Now and then kills or stops a bot that has a journal, whatever it is in the middle of, or fills its disk.</summary>
    public void RiskRestart(SlowDisk disk)
    {
        if (options.Journal is not MemoryJournal journal || _life is not { } life || disk.IsBehind)
        {
            return;
        }

        switch (random.Next(1_500))
        {
            case < 5:
                Crash(life, journal);
                break;
            case 5 when _stop is null && Connector is not null:
                Stops++;
                _placedBeforeStop = Placements.Count;
                _stop = StopAsync(life.Connector);
                break;
            case 6 when _stop is null && Connector is not null:
                disk.Fill();
                break;
        }
    }

    // The connector's own limit also runs on the real clock, so the bot gives up first.
    private Task<IReadOnlyList<InFlightOrder>> StopAsync(Connector connector)
    {
        var limit = new CancellationTokenSource(TimeSpan.FromSeconds(random.Next(3) == 0 ? 0 : random.Next(1, 30)), time);
        return connector.StopAsync(limit.Token);
    }

    private void Crash(Life life, MemoryJournal journal)
    {
        Crashes++;
        life.Scheduler.Kill();
        journal.Crash();
        life.Venue.DisposeAsync().AsTask().GetAwaiter().GetResult();
        if (random.Next(2) == 0)
        {
            // Otherwise the last events die unread, and have to come from the journal.
            ReadEvents();
        }

        CutOffUnheard(from: 0);
        GoDown();
    }

    // An order that a crash or a stop's last commit has overtaken may have no event, as long as it never left.
    private void CutOffUnheard(int from)
    {
        for (var index = from; index < Placements.Count; index++)
        {
            Placements[index] = _tagsHeard.Contains(Placements[index].Tag) ? Placements[index] : Placements[index] with { WasCutOff = true };
        }
    }

    // Mostly for less time than a late request can take, and sometimes for longer than queries can lag.
    private void GoDown()
    {
        _cancelled.AddRange(_cancelledInThisLife.Where(cancel => cancel.At < _lastEventAt).Select(cancel => cancel.Id));
        _cancelledInThisLife.Clear();
        _life = null;
        _stop = null;
        _downUntil = time.GetUtcNow().AddMilliseconds(random.Next(random.Next(5) == 0 ? 60_000 : 3_000));
    }

    private void ReadEvents()
    {
        while (_life is not null && _life.Events.TryRead(out var next))
        {
            Events.Add(next.ToJson());
            _lastEventAt = next.Timestamp;
            HasBeenReady |= next is ConnectionChanged { IsReady: true };
            _tagsHeard.Add((next as OrderEvent)?.Tag);
        }
    }

    private sealed record Life(ProcessScheduler Scheduler, Venue Venue, Connector Connector, EventSubscription Events, Task Start);
}
