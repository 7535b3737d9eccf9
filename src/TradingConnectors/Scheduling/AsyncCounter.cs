namespace TradingConnectors.Scheduling;

/// <summary>
/// Counts work that has begun and not ended. It is thread-safe. Unlike the framework's primitives, it resumes a waiter directly on
/// that waiter's own scheduler, which keeps a run on a single-threaded scheduler repeatable.
/// </summary>
internal sealed class AsyncCounter
{
    private readonly Lock _lock = new();
    private readonly List<TaskCompletionSource<bool>> _waiters = [];
    private int _count;

    public void Begin()
    {
        lock (_lock)
        {
            _count++;
        }
    }

    public void End()
    {
        lock (_lock)
        {
            if (--_count == 0)
            {
                _waiters.ForEach(waiter => waiter.TrySetResult(true));
                _waiters.Clear();
            }
        }
    }

    /// <summary>True once the count is zero; false if the token fires first.</summary>
    public async Task<bool> UntilZeroAsync(CancellationToken cancellationToken)
    {
        var waiter = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_lock)
        {
            if (_count == 0)
            {
                return true;
            }

            _waiters.Add(waiter);
        }

        using var registration = cancellationToken.UnsafeRegister(_ => waiter.TrySetResult(false), null);
        return await waiter.Task;
    }
}
