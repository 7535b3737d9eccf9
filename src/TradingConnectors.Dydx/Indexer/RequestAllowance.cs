using System.Globalization;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>One of the indexer's buckets of requests. It is thread-safe.</summary>
internal sealed class RequestAllowance(DydxRateLimits? limits, TimeProvider time, Action<TimeSpan> waited)
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(10);

    private readonly RateLimiter? _limiter = limits is null ? null : new(limits.IndexerRequestsPer10Seconds, Period, time) { Waited = waited };
    private Task _pause = Task.CompletedTask;

    public async ValueTask AcquireAsync(RequestPriority priority, CancellationToken cancellationToken)
    {
        if (Volatile.Read(ref _pause) is { IsCompleted: false } pause)
        {
            var since = time.GetTimestamp();
            await pause.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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
        Volatile.Write(ref _pause, Task.Delay(TimeSpan.FromMilliseconds(Math.Min(asked, Period.TotalMilliseconds)), time));
    }
}
