using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>Repeats jobs in the background, each on its own, so that a node which hangs holds up nothing that needs only the indexer.</summary>
internal sealed class Routines(TimeProvider time, ILogger logger) : IAsyncDisposable
{
    // A lost request must not hold up every order's end for long, and a round that is only slow has to finish some time.
    private static readonly TimeSpan FirstTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestTimeout = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _stop = new();
    private readonly List<Task> _running = [];

    /// <summary>Hears when a job finds that the exchange no longer serves the account.</summary>
    public Action? SetupFailed { get; init; }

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
        var wait = new Backoff(pause, pause > LongestPause ? pause : LongestPause);
        var timeout = new Backoff(FirstTimeout, LongestTimeout);
        while (true)
        {
            await Task.Delay(wait.Current, time, _stop.Token).ConfigureAwait(false);
            using var deadline = new CancellationTokenSource(timeout.Current, time);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, _stop.Token);
            try
            {
                await job(either.Token).ConfigureAwait(false);
                wait.Reset();
                timeout.Reset();
            }
            catch (Exception exception) when (!_stop.IsCancellationRequested)
            {
                logger.WillRetry(action, deadline.IsCancellationRequested ? "No answer came in time." : exception.Message);
                if (exception is VenueSetupException)
                {
                    SetupFailed?.Invoke();
                }

                wait.Increase();
                if (deadline.IsCancellationRequested)
                {
                    timeout.Increase();
                }
            }
        }
    }
}
