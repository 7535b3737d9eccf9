using TradingConnectors.Testing;

namespace TradingConnectors.Simulation.World;

/// <summary>
/// Makes a journal's commits take time, so that a crash can fall before one, or between one and the publishing of its events.
/// Now and then it is full.
/// </summary>
internal sealed class SlowDisk(TimeProvider time, Random random)
{
    public const string FullMessage = "The disk is full (an injected fault).";

    // A pause between tries, and the slowest commits.
    private static readonly TimeSpan CatchUpTime = TimeSpan.FromSeconds(3);

    private DateTimeOffset _fullUntil;
    private int _longestMilliseconds = random.Next(2) == 0 ? 10 : 200;

    public int TimesFull { get; private set; }

    /// <summary>Whether events may have been published that the journal lacks, so that a crash would be beyond the promises.</summary>
    public bool IsBehind => time.GetUtcNow() < _fullUntil + CatchUpTime;

    public MemoryJournal NewJournal() => new() { BeforeCommit = WriteAsync, AfterCommit = PauseAsync };

    public void Fill()
    {
        TimesFull++;
        _fullUntil = time.GetUtcNow().AddMilliseconds(random.Next(10_000));
    }

    /// <summary>From now on a commit takes no time, so no event is still on its way when the checker looks.</summary>
    public void Recover() => _longestMilliseconds = 0;

    private Task WriteAsync() => time.GetUtcNow() < _fullUntil ? Task.FromException(new IOException(FullMessage)) : PauseAsync();

    private Task PauseAsync() => Task.Delay(TimeSpan.FromMilliseconds(random.Next(_longestMilliseconds)), time);
}
