using System.Diagnostics.CodeAnalysis;

namespace TradingConnectors.Strategies;

/// <summary>A strategy's timers, earliest first. They go by elapsed time, which a change of the system's date does not move.</summary>
internal sealed class TimerQueue(TimeProvider clock)
{
    private const int MaxTimers = 10_000;

    private readonly Lock _lock = new();
    private readonly SortedSet<Entry> _entries = new(Comparer<Entry>.Create((first, second) => (first.Due, first.Number).CompareTo((second.Due, second.Number))));
    private readonly long _origin = clock.GetTimestamp();
    private long _added;

    public TimeSpan Elapsed => clock.GetElapsedTime(_origin);

    /// <summary>The value of <see cref="Elapsed"/> at which the next timer is due.</summary>
    public TimeSpan NextDue
    {
        get
        {
            lock (_lock)
            {
                return _entries.Min?.Due ?? TimeSpan.MaxValue;
            }
        }
    }

    /// <summary>Any thread may dispose the result.</summary>
    public IDisposable Add(TimeSpan delay, TimeSpan? period, Action callback)
    {
        lock (_lock)
        {
            if (_entries.Count >= MaxTimers)
            {
                throw new InvalidOperationException("The strategy has 10,000 timers, which is its limit: set a repeating timer only once, and dispose those that are no longer needed.");
            }

            var entry = new Entry(this, ++_added, period, callback) { Due = Elapsed + delay };
            _entries.Add(entry);
            return entry;
        }
    }

    public bool TryTakeDue([NotNullWhen(true)] out Action? callback)
    {
        lock (_lock)
        {
            var now = Elapsed;
            if (_entries.Min is not { } entry || entry.Due > now)
            {
                callback = null;
                return false;
            }

            _entries.Remove(entry);
            if (entry.Period is { } period)
            {
                entry.Due = now + period - TimeSpan.FromTicks((now - entry.Due).Ticks % period.Ticks);
                _entries.Add(entry);
            }

            callback = entry.Callback;
            return true;
        }
    }

    private sealed class Entry(TimerQueue queue, long number, TimeSpan? period, Action callback) : IDisposable
    {
        public long Number => number;

        public TimeSpan? Period => period;

        public Action Callback => callback;

        public TimeSpan Due { get; set; }

        public void Dispose()
        {
            lock (queue._lock)
            {
                queue._entries.Remove(this);
            }
        }
    }
}
