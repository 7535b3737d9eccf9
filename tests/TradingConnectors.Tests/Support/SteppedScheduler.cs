namespace TradingConnectors.Tests.Support;

/// <summary>Runs tasks only when told to, on the caller's thread, so a test can say that nothing more will happen.</summary>
internal sealed class SteppedScheduler : TaskScheduler
{
    private readonly System.Collections.Concurrent.ConcurrentQueue<Task> _tasks = new();

    public void RunUntilIdle()
    {
        // An await prefers a synchronization context to the scheduler.
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            while (_tasks.TryDequeue(out var task))
            {
                TryExecuteTask(task);
            }
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }

    protected override void QueueTask(Task task) => _tasks.Enqueue(task);

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task> GetScheduledTasks() => _tasks;
}
