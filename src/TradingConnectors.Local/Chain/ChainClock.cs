using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>
/// The exchange's time. Every block moves it on by at least the block interval, so it runs ahead of the
/// provider's when blocks are stepped faster than that, or when it was saved at a later time.
/// </summary>
internal sealed class ChainClock(TimeProvider provider, TimeSpan blockInterval)
{
    // Legs are at least 30 seconds apart and live for 3, and the chain counts whole seconds.
    private static readonly TimeSpan ShortestPauseBetweenLegs = TimeSpan.FromSeconds(26);

    private long _publishedTicks;

    public DateTimeOffset LastBlock { get; set; } = provider.GetUtcNow();

    public DateTimeOffset LastStamp { get; set; }

    public DateTimeOffset Now => Later(provider.GetUtcNow(), LastBlock);

    /// <summary>
    /// The time against which connectors measure the age of their data, which needs no lock. It moves only when a block
    /// has been reported or left out, so the blocks that a clock's leap makes do not arrive as old ones.
    /// </summary>
    public DateTimeOffset Published => new(Volatile.Read(ref _publishedTicks), TimeSpan.Zero);

    public BlockTime LastBlockTime => new(LastBlock.ToUnixTimeSeconds());

    /// <summary>Whether a block at that time skips others, and could make the leg that follows a TWAP's live one.</summary>
    public bool LeapsToNextLeg(DateTimeOffset due) => due - LastBlock >= 2 * blockInterval && due - LastBlock >= ShortestPauseBetweenLegs;

    public BlockTime BeginBlock(DateTimeOffset due)
    {
        LastBlock = Later(due, LastBlock + blockInterval);
        return LastBlockTime;
    }

    /// <summary>Notes that every connector has been told of the last block.</summary>
    public void Publish() => Volatile.Write(ref _publishedTicks, LastBlock.UtcTicks);

    /// <summary>Notes that a halted chain has left out the block that was due then.</summary>
    public void SkipBlock(DateTimeOffset due) => Volatile.Write(ref _publishedTicks, Later(due, Published + blockInterval).UtcTicks);

    /// <summary>A time later than every one given before, even on a frozen clock, which puts fills and account reports in one order.</summary>
    public DateTimeOffset Stamp() => LastStamp = Later(Now, LastStamp.AddTicks(1));

    private static DateTimeOffset Later(DateTimeOffset left, DateTimeOffset right) => left > right ? left : right;
}
