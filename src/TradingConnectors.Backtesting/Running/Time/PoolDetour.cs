namespace TradingConnectors.Backtesting;

/// <summary>
/// Lets a function come back from the thread pool once, at its stop. A cancelled <c>Task.Delay</c> completes the <c>WhenAny</c> or
/// <c>WhenAll</c> that it is part of on the pool, though none of the function's code runs there. Virtual time stands still meanwhile.
/// </summary>
internal sealed class PoolDetour
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(200);

    private readonly TaskCompletionSource<Task> _returned = new();
    private readonly AsyncLocal<bool> _isFunction;
    private volatile bool _hasRunElsewhere;
    private volatile bool _isOpen;

    public PoolDetour()
    {
        var home = Environment.CurrentManagedThreadId;
        _isFunction = new(change =>
        {
            if (change.CurrentValue && Environment.CurrentManagedThreadId != home)
            {
                _hasRunElsewhere = true;
            }
        });
    }

    /// <summary>Whether code that the function started has run on another thread, so that what comes back may be more than a detour.</summary>
    public bool HasRunElsewhere => _hasRunElsewhere;

    /// <summary>Call before the function is started, which then carries the mark wherever it runs.</summary>
    public void MarkFunction() => _isFunction.Value = true;

    public void Open() => _isOpen = true;

    /// <summary>Takes the function's next step from another thread, if it is the first while this is open.</summary>
    public bool TryTake(Task step) => _isOpen && _returned.TrySetResult(step);

    /// <summary>Waits until the pool has begun all that was queued before, and then a little for the step.</summary>
    public void Wait()
    {
        var reached = new TaskCompletionSource();
        ThreadPool.UnsafeQueueUserWorkItem(marker => marker.SetResult(), reached, preferLocal: false);
        reached.Task.Wait();
        _returned.Task.Wait(Patience);
    }

    /// <summary>The step that came, if any.</summary>
    public Task? Close() => _returned.TrySetCanceled() ? null : _returned.Task.Result;
}
