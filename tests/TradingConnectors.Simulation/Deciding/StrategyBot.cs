using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Simulation.Deciding;

/// <summary>The program around the strategy, through all its runs: it is killed or stopped, stays down for a while, and starts again.</summary>
internal sealed class StrategyBot(VirtualTime time, IReadOnlyList<ConnectorOptions> connectors, Func<string, Venue> newVenue, Script script, Random random) : IDisposable
{
    private const string Name = "decider";

    private readonly List<DateTimeOffset> _wentDownAt = [];
    private BotProcess? _process;
    private DateTimeOffset _downUntil;

    public Decider? Strategy { get; private set; }

    public IReadOnlyList<Connector> Connectors => _process?.Connectors ?? [];

    public bool IsRunning => _process is { HasStarted: true, IsEnding: false };

    public bool IsStopping { get; private set; }

    public int Kills { get; private set; }

    public int Stops { get; private set; }

    public bool WentDownBetween(DateTimeOffset since, DateTimeOffset until) => _wentDownAt.Exists(at => since <= at && at < until);

    public void KeepRunning()
    {
        if (_process is { Running.IsCompleted: true } ended)
        {
            // Under faults a connector can fail to start. The strategy itself has no cause to fail.
            if (ended.Running.Exception?.InnerException is { } error && (ended.HasStarted || error is not ConnectorException or StrategyException))
            {
                throw new InvalidOperationException("The strategy failed.", error);
            }

            GoDown();
        }

        if (_process is null && time.GetUtcNow() >= _downUntil)
        {
            Start();
        }
    }

    public void Kill()
    {
        if (_process is not null)
        {
            Kills++;
            GoDown();
        }
    }

    public void Stop()
    {
        Stops += IsRunning ? 1 : 0;
        IsStopping = _process is not null;
        _process?.RequestStop();
    }

    public void Dispose() => _process?.Dispose();

    private void Start()
    {
        _process = new BotProcess(time, random);
        foreach (var options in connectors)
        {
            _process.AddConnector(newVenue(options.Name!), options);
        }

        script.Sabotage.ApplyTo(_process.Connectors, $"strategy/{Name}");
        Strategy = new Decider(script);
        _process.Start(Strategy, new StrategyOptions { Name = Name, CancelOnStop = random.Next(2) == 0 });
    }

    // Mostly for less time than an order stays fresh, and sometimes for many candles.
    private void GoDown()
    {
        _process!.Dispose();
        _process = null;
        IsStopping = false;
        _wentDownAt.Add(time.GetUtcNow());
        foreach (var options in connectors)
        {
            ((MemoryJournal)options.Journal!).Crash();
        }

        _downUntil = time.GetUtcNow().AddMilliseconds(random.Next(random.Next(4) == 0 ? 30_000 : 2_000));
    }
}
