namespace TradingConnectors.Backtesting;

/// <summary>The time of a backtest, which moves only when the run moves it. Timers of the same instant fire in the order in which they were set.</summary>
internal sealed class VirtualClock(RunThread thread) : TimeProvider
{
    private readonly SortedSet<VirtualTimer> _timers = new(Comparer<VirtualTimer>.Create(VirtualTimer.Compare));
    private VirtualTimer? _earliest;
    private long _settings;
    private long _now;

    /// <summary>A repeating timer that is created while this is set repeats no faster than this.</summary>
    public TimeSpan ShortestPeriod { get; set; }

    /// <summary>When the next timer fires, in ticks.</summary>
    public long NextDue => _earliest?.Due ?? long.MaxValue;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    // The machine's zone would make a result depend on where it was run.
    public override TimeZoneInfo LocalTimeZone => TimeZoneInfo.Utc;

    public override long GetTimestamp() => _now;

    public override DateTimeOffset GetUtcNow() => new(_now, TimeSpan.Zero);

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new VirtualTimer(this, callback, state);
        timer.Change(dueTime, period > TimeSpan.Zero && period < ShortestPeriod ? ShortestPeriod : period);
        return timer;
    }

    /// <summary>Time never steps back.</summary>
    public void MoveTo(long ticks) => _now = Math.Max(_now, ticks);

    /// <summary>Fires the earliest timer if it is due.</summary>
    public bool TryFire()
    {
        if (_earliest is not { } timer || timer.Due > _now)
        {
            return false;
        }

        timer.Fire();
        return true;
    }

    private bool TrySet(VirtualTimer timer, TimeSpan dueTime)
    {
        if (!thread.Admit())
        {
            return false;
        }

        if (timer.IsSet)
        {
            _timers.Remove(timer);
        }

        timer.IsSet = dueTime != Timeout.InfiniteTimeSpan;
        if (timer.IsSet)
        {
            timer.Due = _now + Math.Clamp(dueTime.Ticks, 0, DateTimeOffset.MaxValue.UtcTicks - _now);
            timer.Setting = ++_settings;
            _timers.Add(timer);
        }

        _earliest = _timers.Min;
        return true;
    }

    private sealed class VirtualTimer(VirtualClock clock, TimerCallback callback, object? state) : ITimer
    {
        private TimeSpan _period;
        private bool _isDisposed;

        public bool IsSet { get; set; }

        public long Due { get; set; }

        public long Setting { get; set; }

        public static int Compare(VirtualTimer first, VirtualTimer second) =>
            first.Due != second.Due ? first.Due.CompareTo(second.Due) : first.Setting.CompareTo(second.Setting);

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            _period = period;
            return !_isDisposed && clock.TrySet(this, dueTime);
        }

        public void Fire()
        {
            clock.TrySet(this, _period > TimeSpan.Zero ? _period : Timeout.InfiniteTimeSpan);
            callback(state);
        }

        public void Dispose()
        {
            if (IsSet)
            {
                clock.TrySet(this, Timeout.InfiniteTimeSpan);
            }

            _isDisposed = true;
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
