using System.Diagnostics;

namespace TradingConnectors.Benchmarks;

/// <summary>The samples of one turn of a contender. Each covers one operation, or a batch of those that are too short to time alone.</summary>
internal sealed class Round
{
    private readonly List<double> _samples = [];

    /// <summary>Nanoseconds for one operation.</summary>
    public IReadOnlyList<double> Samples => _samples;

    public long Operations { get; private set; }

    public double Nanoseconds { get; private set; }

    /// <summary>Null if the work was timed elsewhere.</summary>
    public long? AllocatedBytes { get; private set; }

    /// <summary>Takes a sample, and counts what this thread allocates.</summary>
    public void Time(int operations, Action work)
    {
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        var started = Stopwatch.GetTimestamp();
        work();
        var nanoseconds = NanosecondsSince(started);
        AllocatedBytes = (AllocatedBytes ?? 0) + GC.GetAllocatedBytesForCurrentThread() - allocated;
        Add(operations, nanoseconds);
    }

    /// <summary>Takes that many samples of one operation each, and counts what all threads allocate meanwhile.</summary>
    public async Task TimeEachAsync(int samples, Func<ValueTask> operation)
    {
        _samples.EnsureCapacity(_samples.Count + samples);

        // An exact count stops every thread, so it is not taken between samples.
        var allocated = GC.GetTotalAllocatedBytes(precise: true);
        for (var sample = 0; sample < samples; sample++)
        {
            var started = Stopwatch.GetTimestamp();
            await operation();
            Add(1, NanosecondsSince(started));
        }

        AllocatedBytes = (AllocatedBytes ?? 0) + GC.GetTotalAllocatedBytes(precise: true) - allocated;
    }

    /// <summary>Adds a sample that was timed elsewhere, as in another process.</summary>
    public void Add(int operations, double nanoseconds)
    {
        _samples.Add(nanoseconds / operations);
        Operations += operations;
        Nanoseconds += nanoseconds;
    }

    // A TimeSpan would round to 100 ns.
    private static double NanosecondsSince(long started) => (Stopwatch.GetTimestamp() - started) * (1e9 / Stopwatch.Frequency);
}
