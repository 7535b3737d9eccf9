using System.Diagnostics.CodeAnalysis;

namespace TradingConnectors.Dydx;

/// <summary>Keeps a node's answer for a minute, so that however often a strategy asks, the node's few calls are left to orders. It is thread-safe.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Its semaphore holds no handle, and a call may outlive its venue.")]
internal sealed class CachedRead<T>(TimeProvider time)
    where T : class
{
    private readonly TimeSpan _keptFor = TimeSpan.FromMinutes(1);
    private readonly SemaphoreSlim _turn = new(1);
    private long _readAt;

    /// <summary>The last answer, of any age.</summary>
    public T? Latest { get; private set; }

    public async Task<T> GetAsync(Func<CancellationToken, Task<T>> read, CancellationToken cancellationToken)
    {
        await _turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            if (Latest is null || time.GetElapsedTime(_readAt) >= _keptFor)
            {
                Latest = await read(cancellationToken).ConfigureAwait(false);
                _readAt = time.GetTimestamp();
            }

            return Latest;
        }
        finally
        {
            _turn.Release();
        }
    }
}
