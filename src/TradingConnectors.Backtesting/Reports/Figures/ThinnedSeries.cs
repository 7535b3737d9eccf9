using System.Runtime.InteropServices;

namespace TradingConnectors.Backtesting;

/// <summary>
/// A series of any length in bounded memory. Time is cut into buckets, which double in width whenever too many are in use. Each keeps
/// its first, lowest, highest and last point, so a chart of those looks like one of the whole series.
/// </summary>
internal sealed class ThinnedSeries(DateTimeOffset start, int maxBuckets)
{
    /// <summary>About one bucket for two pixels of a wide chart.</summary>
    public const int LineBuckets = 500;

    /// <summary>Few enough that markers do not hide the line under them.</summary>
    public const int MarkerBuckets = 100;

    private readonly List<Bucket> _buckets = [];
    private long _width = TimeSpan.TicksPerMillisecond;
    private long _count;
    private Entry _last = new(0, start.UtcTicks, 0);

    /// <summary>For a value that holds until the next: one that has not changed is left out.</summary>
    public void Set(DateTimeOffset time, decimal value)
    {
        if (_count == 0 || value != _last.Value)
        {
            Add(time, value);
        }
    }

    /// <summary>A time before that of the last point counts as the same time.</summary>
    public void Add(DateTimeOffset time, decimal value)
    {
        _last = new Entry(++_count, Math.Max(time.UtcTicks, _last.Ticks), value);
        Append(new Bucket(_last, _last, _last, _last));
        while (_buckets.Count > maxBuckets)
        {
            Widen();
        }
    }

    public SeriesPoint[] ToPoints() =>
    [
        .. _buckets.SelectMany(bucket => new[] { bucket.First, bucket.Lowest, bucket.Highest, bucket.Last }.Distinct().OrderBy(entry => entry.Number))
            .Select(entry => new SeriesPoint(new DateTimeOffset(entry.Ticks, TimeSpan.Zero), Decimals.Trim(entry.Value))),
    ];

    private long IndexOf(in Entry entry) => (entry.Ticks - start.UtcTicks) / _width;

    private void Append(in Bucket next)
    {
        if (_buckets.Count == 0 || IndexOf(_buckets[^1].Last) != IndexOf(next.First))
        {
            _buckets.Add(next);
            return;
        }

        ref var last = ref CollectionsMarshal.AsSpan(_buckets)[^1];
        last.Last = next.Last;
        if (next.Lowest.Value < last.Lowest.Value)
        {
            last.Lowest = next.Lowest;
        }

        if (next.Highest.Value > last.Highest.Value)
        {
            last.Highest = next.Highest;
        }
    }

    private void Widen()
    {
        Bucket[] narrow = [.. _buckets];
        _buckets.Clear();
        _width *= 2;
        foreach (var bucket in narrow)
        {
            Append(bucket);
        }
    }

    private readonly record struct Entry(long Number, long Ticks, decimal Value);

    private record struct Bucket(Entry First, Entry Lowest, Entry Highest, Entry Last);
}
