using Microsoft.Extensions.Logging;

namespace TradingConnectors.Dydx;

/// <summary>Repeats jobs in the background, each on its own, so that a node which hangs holds up nothing that needs only the indexer.</summary>
internal sealed class Routines(TimeProvider time, ILogger logger) : IAsyncDisposable
{
    private static readonly TimeSpan RoundTimeout = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _stop = new();
    private readonly List<Task> _running = [];

    /// <summary>Starts a job, named by what it does, as in "could not ...". It does nothing once the routines have been disposed.</summary>
    public void Start(string action, TimeSpan pause, Func<CancellationToken, Task> job)
    {
        lock (_running)
        {
            _running.Add(Task.Run(() => RepeatAsync(action, pause, job)));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        Task all;
        lock (_running)
        {
            all = Task.WhenAll(_running);
        }

        await all.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task RepeatAsync(string action, TimeSpan pause, Func<CancellationToken, Task> job)
    {
        for (var wait = pause; ;)
        {
            await Task.Delay(wait, time, _stop.Token).ConfigureAwait(false);
            using var deadline = new CancellationTokenSource(RoundTimeout, time);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, _stop.Token);
            try
            {
                await job(either.Token).ConfigureAwait(false);
                wait = pause;
            }
            catch (Exception exception) when (!_stop.IsCancellationRequested)
            {
                logger.WillRetry(action, deadline.IsCancellationRequested ? "No answer came in time." : exception.Message);
                wait = wait < LongestPause ? wait * 2 : wait;
            }
        }
    }
}
