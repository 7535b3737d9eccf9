using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace TradingConnectors.Hosting;

/// <summary>A connector with the publishers that follow it.</summary>
internal sealed class HostedConnector(string key, Connector connector, TimeSpan stopTimeout, Dictionary<string, Publisher> publishers) : IAsyncDisposable
{
    private readonly CancellationTokenSource _giveUp = new();
    private readonly ConcurrentQueue<string> _failed = new();
    private readonly List<Task> _publishing = [];

    /// <summary>The name of its section.</summary>
    public string Key => key;

    public Connector Connector => connector;

    public IEnumerable<string> FailedPublishers => _failed;

    public void StartPublishers(ILogger logger)
    {
        foreach (var (name, run) in publishers)
        {
            _publishing.Add(WatchAsync(name, run(connector, _giveUp.Token), logger));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await connector.DisposeAsync().ConfigureAwait(false);
        if (!_giveUp.IsCancellationRequested)
        {
            await Task.WhenAll(_publishing).WaitAsync(stopTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await _giveUp.CancelAsync().ConfigureAwait(false);
        }
    }

    private async Task WatchAsync(string name, Task publishing, ILogger logger)
    {
        try
        {
            await publishing.ConfigureAwait(false);
        }
        catch (Exception error)
        {
            logger.PublisherFailed(name, connector.Name, error);
            _failed.Enqueue(name);
        }
    }
}
