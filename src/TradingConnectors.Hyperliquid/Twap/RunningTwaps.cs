using System.Collections.Concurrent;

namespace TradingConnectors.Hyperliquid;

/// <summary>Asks the stream which TWAPs are running and what each has executed, which no query says. It is thread-safe.</summary>
internal sealed class RunningTwaps(TopicWatch topics, string user)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<string, TaskCompletionSource<Dictionary<ulong, decimal>>> _waiting = new();

    /// <summary>The executed size of each running TWAP on a dex, by its id, from a frame that arrives after this call. Null if none does in time.</summary>
    public async Task<Dictionary<ulong, decimal>?> ReadAsync(string dex, CancellationToken cancellationToken)
    {
        var next = _waiting.GetOrAdd(dex, _ => new(TaskCreationOptions.RunContinuationsAsynchronously));
        topics.Refresh(Subscriptions.RunningTwaps(user, dex));
        try
        {
            // This limit is on the real clock, because a test's clock may stand still throughout a start.
            return await next.Task.WaitAsync(Patience, cancellationToken).ConfigureAwait(false);
        }
        catch (TimeoutException)
        {
            return null;
        }
    }

    public void Take(string dex, Dictionary<ulong, decimal> executed)
    {
        if (_waiting.TryRemove(dex, out var waiter))
        {
            waiter.SetResult(executed);
        }
    }
}
