using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>
/// The exchange's time. Every block moves it on by at least the block interval, so it runs ahead of the
/// provider's when blocks are stepped faster than that.
/// </summary>
internal sealed class ChainClock(TimeProvider provider, TimeSpan blockInterval)
{
    private DateTimeOffset _lastBlock = provider.GetUtcNow();
    private DateTimeOffset _lastStamp;

    public DateTimeOffset Now => Later(provider.GetUtcNow(), _lastBlock);

    public BlockTime LastBlockTime => new(_lastBlock.ToUnixTimeSeconds());

    public BlockTime BeginBlock(DateTimeOffset due)
    {
        _lastBlock = Later(due, _lastBlock + blockInterval);
        return LastBlockTime;
    }

    /// <summary>A time later than every one given before, even on a frozen clock, which puts fills and account reports in one order.</summary>
    public DateTimeOffset Stamp() => _lastStamp = Later(Now, _lastStamp.AddTicks(1));

    private static DateTimeOffset Later(DateTimeOffset left, DateTimeOffset right) => left > right ? left : right;
}
