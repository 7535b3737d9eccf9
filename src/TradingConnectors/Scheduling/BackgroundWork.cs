namespace TradingConnectors.Scheduling;

/// <summary>
/// Runs a connector's tasks on its scheduler, and ends them together. Code started here awaits without
/// ConfigureAwait(false) on purpose: it has left the caller's context, and must stay on this scheduler.
/// </summary>
internal sealed class BackgroundWork(TaskScheduler scheduler, Action<Exception> onFailure) : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly AsyncCounter _running = new();

    /// <summary>Fires when the connector may no longer call its venue.</summary>
    public CancellationToken Token => _stop.Token;

    public TaskScheduler Scheduler => scheduler;

    /// <summary>Runs a task for a caller, who observes its result.</summary>
    public Task<T> Call<T>(Func<Task<T>> task) =>
        Task.Factory.StartNew(task, CancellationToken.None, TaskCreationOptions.DenyChildAttach, scheduler).Unwrap();

    /// <inheritdoc cref="Call{T}"/>
    public Task Call(Func<Task> task) =>
        Task.Factory.StartNew(task, CancellationToken.None, TaskCreationOptions.DenyChildAttach, scheduler).Unwrap();

    /// <summary>Starts a task that stopping waits for. It never runs inline.</summary>
    public void Start(Func<Task> task)
    {
        _running.Begin();
        _ = Call(() => ObserveAsync(task));
    }

    /// <summary>Like <see cref="Start"/>, but runs up to the first wait at once, which keeps requests in order.</summary>
    public void StartInline(Func<Task> task)
    {
        _running.Begin();
        _ = ObserveAsync(task);
    }

    public Task UntilEndedAsync() => _running.UntilZeroAsync(CancellationToken.None);

    /// <summary>Cancels the token. The source has no timer or handle, and stays usable for calls that come after the stop.</summary>
    public void Dispose() => _stop.Cancel();

    private async Task ObserveAsync(Func<Task> task)
    {
        try
        {
            await task();
        }
        catch (Exception) when (Token.IsCancellationRequested)
        {
            // A call that the stop cuts short can end in any error, such as a timeout that fell due at the same moment.
        }
        catch (Exception error)
        {
            onFailure(error);
        }
        finally
        {
            _running.End();
        }
    }
}
