namespace TradingConnectors.Scheduling;

/// <summary>
/// Runs other people's code, such as a logger, in order on a background task, so that it never holds up whoever posts it.
/// It is thread-safe, and its lock is never held while an action runs. The counter is above zero while any is left.
/// </summary>
internal sealed class ActionQueue(TaskScheduler scheduler, AsyncCounter busy, Action<Exception> onFailure)
{
    private readonly Lock _lock = new();
    private readonly Queue<Action> _waiting = new();
    private bool _isDraining;

    /// <summary>False, and the action is dropped, if as many as the capacity are waiting.</summary>
    public bool TryPost(Action action, int capacity)
    {
        lock (_lock)
        {
            if (_waiting.Count >= capacity)
            {
                return false;
            }

            _waiting.Enqueue(action);
            if (!_isDraining)
            {
                _isDraining = true;
                busy.Begin();
                _ = Task.Factory.StartNew(Drain, CancellationToken.None, TaskCreationOptions.DenyChildAttach, scheduler);
            }

            return true;
        }
    }

    private void Drain()
    {
        while (TakeNext() is { } action)
        {
            try
            {
                action();
            }
            catch (Exception error)
            {
                onFailure(error);
            }
        }

        busy.End();
    }

    private Action? TakeNext()
    {
        lock (_lock)
        {
            _isDraining = _waiting.TryDequeue(out var next);
            return next;
        }
    }
}
