using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;
using TradingConnectors.Tests.Support;
using TradingConnectors.Venues;

namespace TradingConnectors.Local.Tests;

/// <summary>One connector after another on a slow journal. Each runs on the test's thread, and can be killed in the middle of its work.</summary>
internal sealed class CrashingBot(Func<Venue> newVenue, FakeTimeProvider clock, Random random)
{
    private readonly MemoryJournal _journal = new()
    {
        BeforeCommit = () => Task.Delay(TimeSpan.FromMilliseconds(random.Next(2) * 300), clock),
        AfterCommit = () => Task.Delay(TimeSpan.FromMilliseconds(random.Next(2) * 300), clock),
    };

    private Process? _process;

    /// <summary>What its connectors have published.</summary>
    public List<ConnectorEvent> Events { get; } = [];

    /// <summary>The connector, once it has started.</summary>
    public Connector? Connector => _process is { Start.IsCompletedSuccessfully: true } ? _process.Connector : null;

    /// <summary>Starts a connector if there is none, and lets it do all that it can at this instant.</summary>
    public void Run()
    {
        if (_process is { Start.IsFaulted: true })
        {
            Kill();
        }

        _process ??= Start();
        _process.Scheduler.RunUntilIdle();
        while (_process.Events.TryRead(out var next))
        {
            Events.Add(next);
        }
    }

    /// <summary>Nothing runs the old scheduler again. Retention has dropped all events, so the figures cannot be rebuilt from them.</summary>
    public void Kill()
    {
        _journal.Crash();
        _journal.DropEventsUpTo(long.MaxValue);
        _process?.Venue.DisposeAsync().AsTask().GetAwaiter().GetResult();
        _process = null;
    }

    private Process Start()
    {
        var scheduler = new SteppedScheduler();
        var venue = newVenue();
        var connector = new Connector(venue, new ConnectorOptions { Journal = _journal, AttemptTimeout = TimeSpan.FromSeconds(2) }.RunningOn(scheduler, random));
        return new(scheduler, venue, connector, connector.Subscribe(), connector.StartAsync());
    }

    private sealed record Process(SteppedScheduler Scheduler, Venue Venue, Connector Connector, EventSubscription Events, Task Start);
}
