using Microsoft.Extensions.Logging;

namespace TradingConnectors.Workers;

/// <summary>Reads from the exchange for a caller, with retries. Its failures say nothing about the account, so they never affect readiness.</summary>
internal sealed class ExchangeReads(VenueCalls calls, Clock clock, ILogger logger, CancellationToken stopped)
{
    // However many callers there are, history never crowds the venue's rate limiter or connections. One page that hangs leaves a slot.
    private const int MaxPagesInFlight = 2;

    private static readonly TimeSpan PagePatience = TimeSpan.FromSeconds(90);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(15);

    private readonly AsyncSemaphore _pageSlots = new(MaxPagesInFlight);

    /// <exception cref="ConnectorException">It could not be read. The message begins with <paramref name="what"/>, such as "the fee rates".</exception>
    public async Task<T> ReadAsync<T>(string what, Func<CancellationToken, Task<T>> read, RetryPolicy policy, CancellationToken cancellationToken)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, stopped);
        try
        {
            return await RepeatAsync(what, read, policy, either.Token);
        }
        catch (Exception error)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw new ConnectorException($"Could not read {what}: {(stopped.IsCancellationRequested ? "the connector has stopped." : VenueCalls.Describe(error))}", error);
        }
    }

    /// <summary>One attempt, for a caller that has its own back-off.</summary>
    public Task<T> ReadPageOnceAsync<T>(Func<CancellationToken, Task<T>> read) => InTurnAsync(() => calls.QueryAsync(read), stopped);

    private async Task<T> RepeatAsync<T>(string what, Func<CancellationToken, Task<T>> read, RetryPolicy policy, CancellationToken cancellationToken)
    {
        // The wait for a slot does not count as failing.
        var failingFor = TimeSpan.Zero;
        var begunAt = clock.Elapsed;
        for (var attempts = 1; ; attempts++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            try
            {
                return await (policy is RetryPolicy.Page or RetryPolicy.PageOfStream ? InTurnAsync(AttemptAsync, cancellationToken) : AttemptAsync());
            }
            catch (Exception error) when (!cancellationToken.IsCancellationRequested && MayRepeat(error, policy, attempts, failingFor + clock.Elapsed - begunAt))
            {
                logger.WillRetry($"read {what}", VenueCalls.Describe(error));
            }

            await clock.DelayAsync(Backoff.Pause(calls.Settings.RetryDelay, attempts - 1, LongestPause), cancellationToken);
            failingFor += clock.Elapsed - begunAt;
        }

        Task<T> AttemptAsync()
        {
            begunAt = clock.Elapsed;
            return policy == RetryPolicy.WholeHistory ? calls.LongQueryAsync(read, cancellationToken) : calls.QueryAsync(read, cancellationToken);
        }
    }

    private bool MayRepeat(Exception error, RetryPolicy policy, int attempts, TimeSpan failingFor) => policy switch
    {
        _ when error is NotSupportedException => false,
        RetryPolicy.PageOfStream => true,
        _ when error is VenueSetupException => false,
        RetryPolicy.Brief => attempts < calls.Settings.MaxAttempts,
        _ => failingFor < PagePatience,
    };

    private async Task<T> InTurnAsync<T>(Func<Task<T>> attempt, CancellationToken cancellationToken)
    {
        await _pageSlots.AcquireAsync(cancellationToken);
        try
        {
            return await attempt();
        }
        finally
        {
            _pageSlots.Release();
        }
    }
}
