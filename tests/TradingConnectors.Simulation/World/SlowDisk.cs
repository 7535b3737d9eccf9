using TradingConnectors.Testing;

namespace TradingConnectors.Simulation.World;

/// <summary>Makes a journal's commits take time, so that a crash can fall before one, or between one and the publishing of its events.</summary>
internal sealed class SlowDisk(TimeProvider time, Random random)
{
    private int _longestMilliseconds = random.Next(2) == 0 ? 10 : 200;

    public MemoryJournal NewJournal() => new() { BeforeCommit = PauseAsync, AfterCommit = PauseAsync };

    /// <summary>From now on a commit takes no time, so no event is still on its way when the checker looks.</summary>
    public void Recover() => _longestMilliseconds = 0;

    private Task PauseAsync() => Task.Delay(TimeSpan.FromMilliseconds(random.Next(_longestMilliseconds)), time);
}
