using TradingConnectors.Venues;

namespace TradingConnectors.Strategies.Testing;

/// <summary>One run of a bot on virtual time: it starts its connectors, runs its strategy, and stops them, unless it is killed first.</summary>
internal sealed class BotProcess(VirtualTime time, Random random) : IDisposable
{
    private readonly ProcessScheduler _scheduler = new(time);
    private readonly CancellationTokenSource _stop = new();
    private readonly List<Venue> _venues = [];
    private readonly List<Connector> _connectors = [];
    private StrategyRunner? _runner;

    public IReadOnlyList<Connector> Connectors => _connectors;

    /// <summary>Whether the strategy's OnStart has returned.</summary>
    public bool HasStarted => _runner is { Started.IsCompleted: true };

    /// <summary>Whether the strategy has ended, or a start has failed.</summary>
    public bool IsEnding { get; private set; }

    /// <summary>The whole run. It ends with the error of a start or of the strategy, once the connectors have stopped.</summary>
    public Task Running { get; private set; } = Task.CompletedTask;

    public Connector AddConnector(Venue venue, ConnectorOptions options)
    {
        options.Scheduler = _scheduler;
        options.Jitter = random;
        options.RandomText = RandomText;

        // This limit runs on the real clock, which a debugger would use up.
        options.StopStepTimeout = TimeSpan.FromHours(1);
        _venues.Add(venue);
        _connectors.Add(new Connector(venue, options));
        return _connectors[^1];
    }

    public void Start(Strategy strategy, StrategyOptions options)
    {
        options.Scheduler = _scheduler;
        options.RandomText = RandomText;
        var runner = _runner = new StrategyRunner(strategy, _connectors, options);
        Running = Task.Factory.StartNew(() => RunAsync(runner), CancellationToken.None, TaskCreationOptions.None, _scheduler).Unwrap();
    }

    public void RequestStop() => _stop.Cancel();

    /// <summary>Kills it: none of its tasks takes another step, and the exchange hears no more of it.</summary>
    public void Dispose()
    {
        _scheduler.Kill();
        _venues.ForEach(venue => venue.DisposeAsync().AsTask().GetAwaiter().GetResult());
        _stop.Dispose();
    }

    private string RandomText(string alphabet, int length) => random.GetString(alphabet, length);

    private async Task RunAsync(StrategyRunner runner)
    {
        try
        {
            await Task.WhenAll(_connectors.Select(connector => connector.StartAsync()));
            await runner.RunAsync(_stop.Token);
        }
        finally
        {
            IsEnding = true;
            await Task.WhenAll(_connectors.Select(connector => connector.StopAsync()));
        }
    }
}
