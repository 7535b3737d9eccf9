namespace TradingConnectors.Strategies;

/// <summary>Wakes the loop when it may have something to do. It is thread-safe, and resumes the loop on the loop's own scheduler.</summary>
internal sealed class Wakeup
{
    private readonly Lock _lock = new();
    private TaskCompletionSource _next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>A task that completes at the next <see cref="Set"/>. Take it before looking for work, so that no call is missed.</summary>
    public Task Next()
    {
        lock (_lock)
        {
            if (_next.Task.IsCompleted)
            {
                _next = new(TaskCreationOptions.RunContinuationsAsynchronously);
            }

            return _next.Task;
        }
    }

    public void Set()
    {
        lock (_lock)
        {
            _next.TrySetResult();
        }
    }
}
