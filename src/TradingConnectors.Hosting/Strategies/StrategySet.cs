using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;

namespace TradingConnectors.Hosting;

/// <summary>The host's strategies. The host constructs all its services before it starts any, so the set is whole by then.</summary>
internal sealed class StrategySet(IHostApplicationLifetime application)
{
    private readonly ConcurrentQueue<HostedStrategy> _all = new();

    /// <summary>All of them begin to stop together, although the host waits for its services one by one.</summary>
    public CancellationToken Stopping => application.ApplicationStopping;

    public void Add(HostedStrategy strategy) => _all.Enqueue(strategy);

    public void StopHostIfAllHaveStopped()
    {
        if (_all.All(strategy => strategy.HasStopped))
        {
            application.StopApplication();
        }
    }
}
