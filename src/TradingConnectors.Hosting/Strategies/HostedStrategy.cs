using Microsoft.Extensions.Hosting;

namespace TradingConnectors.Hosting;

/// <summary>One strategy as a background service, so that the host treats its failure as it does any other.</summary>
internal sealed class HostedStrategy : BackgroundService
{
    private readonly Strategy _strategy;
    private readonly StrategyRunner _runner;
    private readonly StrategySet _set;
    private readonly bool _failureStopsHost;
    private volatile bool _hasStopped;

    public HostedStrategy(Strategy strategy, StrategyRunner runner, StrategySet set, bool failureStopsHost)
    {
        (_strategy, _runner, _set, _failureStopsHost) = (strategy, runner, set, failureStopsHost);
        set.Add(this);
    }

    public string Name => _runner.Name;

    public string Status => _strategy.Status;

    public bool HasStarted => _runner.Started.IsCompleted;

    /// <summary>Whether it has stopped in an orderly way.</summary>
    public bool HasStopped => _hasStopped;

    public Exception? Failure => ExecuteTask?.Exception?.InnerException;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await base.StartAsync(cancellationToken).ConfigureAwait(false);
        await Task.WhenAny(_runner.Started, ExecuteTask!).ConfigureAwait(false);
        if (!HasStarted)
        {
            await ExecuteTask!.ConfigureAwait(false);
        }
    }

    // The host only logs a failure, and the program would exit with code 0, so that nothing restarts it.
    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken).ConfigureAwait(false);
        if (_failureStopsHost && HasStarted && ExecuteTask is { IsFaulted: true } failed)
        {
            await failed.ConfigureAwait(false);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken, _set.Stopping);
        await _runner.RunAsync(stop.Token).ConfigureAwait(false);
        _hasStopped = true;
        _set.StopHostIfAllHaveStopped();
    }
}
