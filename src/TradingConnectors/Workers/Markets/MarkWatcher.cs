using Microsoft.Extensions.Logging;

namespace TradingConnectors.Workers;

/// <summary>Subscribes to the mark prices that the risk limits need.</summary>
internal sealed class MarkWatcher(StateGate gate, MarketWatcher watcher, Clock clock, TimeSpan maxQueueTime, ILogger logger, CancellationToken stopped)
{
    /// <exception cref="ConnectorException">The price did not arrive.</exception>
    public async Task<bool> WatchAsync(string pair, bool mayBeStale, CancellationToken cancellationToken)
    {
        await watcher.WatchPricesAsync(pair, mayBeStale, cancellationToken);
        gate.Update(state => state.Risk.NoteMarkWatched(pair));
        return true;
    }

    /// <summary>Subscribes for the first orders on some markets. They, and the others of their batch, must not go stale over it.</summary>
    public async Task TryWatchAsync(List<string> pairs)
    {
        using var limit = new CancellationTokenSource(maxQueueTime / 2, clock.Provider);
        await Task.WhenAll(pairs.Select(TryAsync));

        async Task TryAsync(string pair)
        {
            try
            {
                await WatchAsync(pair, mayBeStale: false, limit.Token);
            }
            catch (Exception error) when (!stopped.IsCancellationRequested)
            {
                logger.WillRetry($"watch the mark price of {pair}", VenueCalls.Describe(error));
            }
        }
    }
}
