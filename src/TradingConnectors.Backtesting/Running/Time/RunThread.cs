namespace TradingConnectors.Backtesting;

/// <summary>
/// The one thread of a backtest, and its tasks, which run first come, first served. Work that arrives from any other thread is
/// never run, because the virtual time of its arrival would be a matter of chance.
/// </summary>
internal sealed class RunThread
{
    private readonly int _threadId = Environment.CurrentManagedThreadId;
    private readonly Queue<(QueueScheduler Scheduler, Task Task)> _ready = new();
    private readonly QueueScheduler _functionScheduler;
    private readonly PoolDetour _detour = new();
    private long _functionSteps;
    private volatile bool _wasEntered;
    private volatile bool _isInStep;
    private long _steps;

    public RunThread()
    {
        Scheduler = new QueueScheduler(this);
        _functionScheduler = new QueueScheduler(this);
    }

    /// <summary>For the connectors and the strategy loop.</summary>
    public TaskScheduler Scheduler { get; }

    /// <summary>For the caller's async function, so that what it does can be told from what the connectors do.</summary>
    public TaskScheduler FunctionScheduler => _functionScheduler;

    /// <summary>Whether another thread has tried to queue a task or to set a timer.</summary>
    public bool WasEntered => _wasEntered;

    /// <summary>The number of the task that is running; null between tasks. Any thread may read it.</summary>
    public long? RunningStep => _isInStep ? Volatile.Read(ref _steps) : null;

    private bool IsCurrent => Environment.CurrentManagedThreadId == _threadId;

    /// <summary>Whether the caller is on this thread. If it is not, the run will fail.</summary>
    public bool Admit()
    {
        if (IsCurrent)
        {
            return true;
        }

        _wasEntered = true;
        return false;
    }

    /// <inheritdoc cref="PoolDetour.MarkFunction"/>
    public void MarkFunction() => _detour.MarkFunction();

    /// <summary>Runs what tells the function to stop. If the function does not hear of it here, it may through a <see cref="PoolDetour"/>.</summary>
    public void TellFunction(Action tell)
    {
        var stepsBefore = _functionSteps;
        _detour.Open();
        tell();
        var hasHeard = _functionSteps != stepsBefore;
        if (!hasHeard)
        {
            _detour.Wait();
        }

        if (_detour.Close() is not { } step)
        {
            return;
        }

        if (hasHeard || _detour.HasRunElsewhere)
        {
            _wasEntered = true;
        }
        else
        {
            _ready.Enqueue((_functionScheduler, step));
        }
    }

    public bool TryRunNext()
    {
        if (!_ready.TryDequeue(out var next))
        {
            return false;
        }

        _steps++;
        _functionSteps += next.Scheduler == _functionScheduler ? 1 : 0;
        _isInStep = true;
        next.Scheduler.Run(next.Task);
        _isInStep = false;
        return true;
    }

    private sealed class QueueScheduler(RunThread thread) : TaskScheduler
    {
        public override int MaximumConcurrencyLevel => 1;

        public void Run(Task task) => TryExecuteTask(task);

        protected override void QueueTask(Task task)
        {
            var isDetour = !thread.IsCurrent && this == thread._functionScheduler && thread._detour.TryTake(task);
            if (!isDetour && thread.Admit())
            {
                thread._ready.Enqueue((this, task));
            }
        }

        protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

        protected override IEnumerable<Task>? GetScheduledTasks() => null;
    }
}
