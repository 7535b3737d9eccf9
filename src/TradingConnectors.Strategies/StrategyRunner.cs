namespace TradingConnectors;

/// <summary>Runs one <see cref="Strategy"/>, once, over one or several connectors. It neither starts nor stops them.</summary>
public sealed class StrategyRunner
{
    private readonly Connector[] _connectors;
    private readonly StrategyOptions _options;
    private readonly StrategyLoop _loop;
    private int _runs;

    /// <summary>Makes a runner with one connector and the default options.</summary>
    /// <exception cref="InvalidOperationException">The strategy belongs to another runner.</exception>
    public StrategyRunner(Strategy strategy, Connector connector)
        : this(strategy, [connector ?? throw new ArgumentNullException(nameof(connector))], new StrategyOptions())
    {
    }

    /// <summary>Makes a runner. The strategy's state is kept in the journal of the first connector that has one.</summary>
    /// <exception cref="ArgumentException">There is no connector, two have the same name, or an option is out of range.</exception>
    /// <exception cref="InvalidOperationException">The strategy belongs to another runner.</exception>
    public StrategyRunner(Strategy strategy, IReadOnlyList<Connector> connectors, StrategyOptions options)
    {
        ArgumentNullException.ThrowIfNull(strategy);
        ArgumentNullException.ThrowIfNull(connectors);
        ArgumentNullException.ThrowIfNull(options);
        _connectors = [.. connectors];
        if (_connectors.Length == 0 || Array.Exists(_connectors, connector => connector is null))
        {
            throw new ArgumentException("A strategy needs at least one connector, and none may be null.", nameof(connectors));
        }

        if (_connectors.GroupBy(connector => connector.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(named => named.Count() > 1) is { } twins)
        {
            throw new ArgumentException($"Two connectors are named '{twins.Key}': give each its own ConnectorOptions.Name.", nameof(connectors));
        }

        _options = options.ValidatedCopy(strategy);
        var context = new StrategyContext(strategy, _connectors, _options);
        strategy.Attach(context);
        _loop = new StrategyLoop(context, _options);
    }

    internal string Name => _options.Name!;

    /// <summary>Completes once the strategy's OnStart has returned. It never does if the run ends before that.</summary>
    internal Task Started => _loop.Started;

    /// <summary>Runs the strategy until it stops itself.</summary>
    /// <inheritdoc cref="RunAsync(CancellationToken)"/>
    public Task RunAsync() => RunAsync(CancellationToken.None);

    /// <summary>
    /// Runs the strategy until it stops itself or the token fires, and completes normally after that orderly stop. What a callback
    /// throws is thrown here, after the cancels of the working orders have been asked for.
    /// </summary>
    /// <exception cref="StrategyException">
    /// A pair is unknown, the state cannot be restored or saved, events are lost, a connector stopped first, or the strategy did not finish its stop in time.
    /// </exception>
    /// <exception cref="InvalidOperationException">A connector has not started, or already runs a strategy of this name; or this was called before.</exception>
    public Task RunAsync(CancellationToken cancellationToken)
    {
        if (Array.Find(_connectors, connector => connector.TradingRules.Count == 0) is { } unstarted)
        {
            throw new InvalidOperationException($"The connector '{unstarted.Name}' has not started: await its StartAsync first.");
        }

        if (Interlocked.Increment(ref _runs) > 1)
        {
            throw new InvalidOperationException("A runner runs once; to run again, make a new one with a new strategy.");
        }

        if (cancellationToken.IsCancellationRequested)
        {
            return Task.CompletedTask;
        }

        // From here on nothing uses ConfigureAwait(false): the loop has left the caller's context, and must stay on its scheduler.
        var claim = new NameClaim(Name, _connectors);
        return Task.Factory.StartNew(() => RunClaimedAsync(claim, cancellationToken), CancellationToken.None, TaskCreationOptions.DenyChildAttach, _options.Scheduler).Unwrap();
    }

    private async Task RunClaimedAsync(NameClaim claim, CancellationToken cancellationToken)
    {
        using (claim)
        {
            await _loop.RunAsync(cancellationToken);
        }
    }
}
