namespace TradingConnectors.Scheduling;

/// <summary>
/// Lets so many tasks go on at once, first come first served. It is thread-safe. Like <see cref="AsyncCounter"/>, and unlike
/// <see cref="SemaphoreSlim"/>, it resumes a waiter directly on that waiter's own scheduler.
/// </summary>
internal sealed class AsyncSemaphore(int slots)
{
    private readonly Lock _lock = new();
    private readonly Queue<TaskCompletionSource> _waiters = new();
    private int _free = slots;

    /// <summary>Takes a slot, which the caller has to release. It throws, and takes none, if the token fires first.</summary>
    public async Task AcquireAsync(CancellationToken cancellationToken)
    {
        var waiter = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_lock)
        {
            if (_free > 0)
            {
                _free--;
                return;
            }

            _waiters.Enqueue(waiter);
        }

        using var registration = cancellationToken.UnsafeRegister(_ => waiter.TrySetCanceled(cancellationToken), null);
        await waiter.Task;
    }

    public void Release()
    {
        lock (_lock)
        {
            while (_waiters.TryDequeue(out var waiter))
            {
                if (waiter.TrySetResult())
                {
                    return;
                }
            }

            _free++;
        }
    }
}
