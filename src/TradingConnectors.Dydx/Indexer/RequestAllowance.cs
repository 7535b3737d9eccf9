using System.Globalization;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>One of the indexer's buckets of requests. It is thread-safe.</summary>
internal sealed class RequestAllowance(DydxRateLimits? limits, TimeProvider time, Action<TimeSpan> waited)
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(10);

    // The order that waits for a book may be an exit, which can be priced through the node instead.
    private static readonly TimeSpan LongestOrderWait = TimeSpan.FromSeconds(1);

    private readonly RateLimiter? _limiter = limits is null ? null : new(limits.IndexerRequestsPer10Seconds, Period, time) { Waited = waited };
    private volatile PauseUntil? _pause;

    /// <exception cref="HttpRequestException">A request that an order waits for would be held back for over a second.</exception>
    public async ValueTask AcquireAsync(RequestPriority priority, CancellationToken cancellationToken)
    {
        if (priority == RequestPriority.Cancel)
        {
            // Only the indexer knows for certain that it has no room for what an exit waits for.
            _limiter?.Charge(1, priority);
            return;
        }

        if (priority == RequestPriority.Trading && WaitFor(priority) is var wait && wait > LongestOrderWait)
        {
            throw new HttpRequestException($"The indexer's limit on requests in 10 seconds is used up. {Endings.TryAgainIn(wait)}");
        }

        if (_pause is { End.IsCompleted: false } pause)
        {
            var since = time.GetTimestamp();
            await pause.End.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            waited(time.GetElapsedTime(since));
            cancellationToken.ThrowIfCancellationRequested();
        }

        if (_limiter is not null)
        {
            await _limiter.AcquireAsync(1, priority, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Holds requests back for as long as a 429 asks. The indexer's <c>Retry-After</c> is in milliseconds, not the standard's seconds.</summary>
    public void Pause(HttpResponseMessage refusal)
    {
        var asked = refusal.Headers.NonValidated.TryGetValues("Retry-After", out var values)
            && uint.TryParse(values.ToString(), CultureInfo.InvariantCulture, out var milliseconds) ? milliseconds : 1000;
        var length = TimeSpan.FromMilliseconds(Math.Min(asked, Period.TotalMilliseconds));
        _pause = new PauseUntil(time.GetTimestamp(), length, Task.Delay(length, time));
    }

    private TimeSpan WaitFor(RequestPriority priority)
    {
        var forPause = _pause is { } pause ? pause.Length - time.GetElapsedTime(pause.BegunAt) : TimeSpan.Zero;
        var forRoom = _limiter?.WaitFor(1, priority) ?? TimeSpan.Zero;
        return forPause > forRoom ? forPause : forRoom;
    }

    private sealed record PauseUntil(long BegunAt, TimeSpan Length, Task End);
}
