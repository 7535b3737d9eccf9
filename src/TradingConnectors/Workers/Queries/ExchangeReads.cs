using Microsoft.Extensions.Logging;
using Polly.Timeout;

namespace TradingConnectors.Workers;

/// <summary>Reads from the exchange for a caller, with retries. Its failures say nothing about the account, so they never affect readiness.</summary>
internal sealed class ExchangeReads(VenueCalls calls, Clock clock, ILogger logger, CancellationToken stopped)
{
    // However many callers there are, history never crowds the venue's rate limiter or connections. One page that hangs leaves a slot.
    private const int MaxPagesInFlight = 2;

    private static readonly TimeSpan LongestRateLimitWait = TimeSpan.FromSeconds(65);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(15);

    private readonly AsyncSemaphore _pageSlots = new(MaxPagesInFlight);

    /// <exception cref="ConnectorException">It could not be read. The message names <paramref name="what"/>, such as "the fee rates".</exception>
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

    /// <summary>One turn at a page, for a caller that has its own back-off.</summary>
    public Task<T> ReadPageOnceAsync<T>(Func<CancellationToken, Task<T>> read, CancellationToken cancellationToken) =>
        InTurnAsync(() => OutwaitRateLimitAsync(read, cancellationToken), cancellationToken);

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
                var attempt = policy is RetryPolicy.Page or RetryPolicy.PageOfStream ? InTurnAsync(AttemptAsync, cancellationToken) : AttemptAsync();
                return await attempt;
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
            return policy switch
            {
                RetryPolicy.Brief => calls.QueryAsync(read, cancellationToken),
                RetryPolicy.WholeHistory => calls.LongQueryAsync(read, cancellationToken),
                _ => OutwaitRateLimitAsync(read, cancellationToken),
            };
        }
    }

    private bool MayRepeat(Exception error, RetryPolicy policy, int attempts, TimeSpan failingFor) => policy switch
    {
        _ when error is NotSupportedException => false,
        RetryPolicy.PageOfStream => true,
        _ when error is VenueSetupException => false,
        RetryPolicy.Brief => attempts < calls.Settings.MaxAttempts,
        _ => failingFor < Patience,
    };

    // A wait in the venue's rate limiter looks like a lost request. Room comes back in bursts, which a page that paused or gave up its turn would miss.
    private async Task<T> OutwaitRateLimitAsync<T>(Func<CancellationToken, Task<T>> read, CancellationToken cancellationToken)
    {
        var deadline = clock.Elapsed + LongestRateLimitWait;
        while (true)
        {
            try
            {
                return await calls.QueryAsync(read, cancellationToken);
            }
            catch (TimeoutRejectedException) when (clock.Elapsed < deadline)
            {
                cancellationToken.ThrowIfCancellationRequested();
            }
        }
    }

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
