namespace TradingConnectors.Dydx;

/// <summary>The times of the latest blocks as the indexer states them, which are those of their fills. It is thread-safe.</summary>
internal sealed class IndexedBlocks
{
    private const int Capacity = 1000;
    private const int IntervalSamples = 15;

    private readonly Lock _gate = new();
    private readonly SortedList<uint, DateTimeOffset> _times = [];

    // Slower than the real chain, so that until it is measured a lifetime comes out too short rather than too long.
    private long _intervalTicks = TimeSpan.TicksPerSecond;

    /// <summary>The median time of the last few blocks, which one halt does not move.</summary>
    public TimeSpan Interval => TimeSpan.FromTicks(Volatile.Read(ref _intervalTicks));

    public void Add(uint height, DateTimeOffset time)
    {
        lock (_gate)
        {
            // A height far above the latest was wrong, or is from before a restart of the chain. It would never be pushed out.
            while (_times.Count > 0 && _times.Keys[^1] > (long)height + Capacity)
            {
                _times.RemoveAt(_times.Count - 1);
            }

            _times[height] = time;
            if (_times.Count > Capacity)
            {
                _times.RemoveAt(0);
            }

            Measure();
        }
    }

    /// <summary>The time of the highest known block in a range, ends included.</summary>
    public DateTimeOffset? LatestWithin(uint lowest, uint highest)
    {
        lock (_gate)
        {
            for (var index = _times.Count - 1; index >= 0 && _times.Keys[index] >= lowest; index--)
            {
                if (_times.Keys[index] <= highest)
                {
                    return _times.Values[index];
                }
            }

            return null;
        }
    }

    private void Measure()
    {
        var samples = new List<long>(IntervalSamples);
        for (var index = Math.Max(1, _times.Count - IntervalSamples); index < _times.Count; index++)
        {
            samples.Add((_times.Values[index] - _times.Values[index - 1]).Ticks / (_times.Keys[index] - _times.Keys[index - 1]));
        }

        if (samples.Count > 0)
        {
            samples.Sort();
            Volatile.Write(ref _intervalTicks, Math.Max(TimeSpan.TicksPerMillisecond, samples[samples.Count / 2]));
        }
    }
}
