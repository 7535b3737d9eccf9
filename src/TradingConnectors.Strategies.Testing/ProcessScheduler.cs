namespace TradingConnectors.Strategies.Testing;

/// <summary>Runs the tasks of one run of a bot on the virtual thread. Once it is killed, none of them takes another step.</summary>
internal sealed class ProcessScheduler(VirtualTime time) : TaskScheduler
{
    private bool _isKilled;

    public void Kill() => _isKilled = true;

    protected override void QueueTask(Task task) => time.Post(() =>
    {
        if (!_isKilled)
        {
            TryExecuteTask(task);
        }
    });

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task>? GetScheduledTasks() => null;
}
