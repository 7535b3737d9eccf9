namespace TradingConnectors.Strategies.Testing;

/// <summary>
/// The clock and the only thread of a run. It jumps from one timer to the next. What is ready at one instant runs first come,
/// first served, or in a seeded random order, so that seeds also explore the interleavings that threads would give.
/// </summary>
internal sealed class VirtualTime(DateTimeOffset start, Random? random) : TimeProvider
{
    private const int MaxStepsAtOneInstant = 200_000;

    private readonly PriorityQueue<(VirtualTimer Timer, long Setting), (long Due, long Setting)> _timers = new();
    private readonly List<Action> _ready = [];
    private readonly int _thread = Environment.CurrentManagedThreadId;
    private long _now = start.UtcTicks;
    private long _settings;

    /// <summary>Whether work came from another thread, which would make the run unrepeatable.</summary>
    public bool WasEntered { get; private set; }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => _now;

    public override DateTimeOffset GetUtcNow() => new(_now, TimeSpan.Zero);

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new VirtualTimer(this, () => callback(state));
        timer.Change(dueTime, period);
        return timer;
    }

    public void Post(Action action)
    {
        WasEntered |= Environment.CurrentManagedThreadId != _thread;
        _ready.Add(action);
    }

    /// <summary>Runs all that falls due within the time, and leaves nothing ready.</summary>
    public void Pass(TimeSpan time)
    {
        var end = _now + time.Ticks;
        RunAll();
        while (_timers.TryPeek(out _, out var next) && next.Due <= end)
        {
            _now = next.Due;
            RunAll();
        }

        _now = end;
    }

    /// <summary>Runs at most so many steps at this instant.</summary>
    public void RunSome(int steps)
    {
        // An await prefers a synchronization context, such as a test runner's, to the scheduler.
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            RunReady(steps);
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }

    private void RunAll()
    {
        RunSome(MaxStepsAtOneInstant);
        if (_ready.Count > 0)
        {
            throw new InvalidOperationException("The strategy never comes to rest, so time cannot move on. It may be placing a failed order again at once, or setting a timer that is already due.");
        }
    }

    private void RunReady(int steps)
    {
        for (WakeTimers(); steps > 0 && _ready.Count > 0; steps--, WakeTimers())
        {
            var index = random?.Next(_ready.Count) ?? 0;
            var action = _ready[index];
            if (random is not null)
            {
                (_ready[index], index) = (_ready[^1], _ready.Count - 1);
            }

            _ready.RemoveAt(index);
            action();
        }
    }

    private void WakeTimers()
    {
        while (_timers.TryPeek(out var entry, out var next) && next.Due <= _now)
        {
            _timers.Dequeue();
            var (timer, setting) = entry;
            if (timer.Setting == setting)
            {
                _ready.Add(() => timer.Fire(setting));
            }
        }
    }

    private sealed class VirtualTimer(VirtualTime time, Action callback) : ITimer
    {
        private TimeSpan _period;

        /// <summary>Names the latest change; a queued entry with another number is void.</summary>
        public long Setting { get; private set; }

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            _period = period;
            Setting = ++time._settings;
            if (dueTime != Timeout.InfiniteTimeSpan)
            {
                time._timers.Enqueue((this, Setting), (time._now + dueTime.Ticks, Setting));
            }

            return true;
        }

        public void Fire(long setting)
        {
            if (setting == Setting)
            {
                Change(_period > TimeSpan.Zero ? _period : Timeout.InfiniteTimeSpan, _period);
                callback();
            }
        }

        public void Dispose() => Setting = 0;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
