namespace TradingConnectors.Engine;

/// <summary>A time on the chain, in whole Unix seconds. Adding to it stops at the end of its range.</summary>
internal readonly record struct BlockTime(long Seconds)
{
    public static BlockTime operator +(BlockTime time, long seconds) => new(long.CreateSaturating((Int128)time.Seconds + seconds));

    public static bool operator <(BlockTime left, BlockTime right) => left.Seconds < right.Seconds;

    public static bool operator >(BlockTime left, BlockTime right) => left.Seconds > right.Seconds;

    public static bool operator <=(BlockTime left, BlockTime right) => left.Seconds <= right.Seconds;

    public static bool operator >=(BlockTime left, BlockTime right) => left.Seconds >= right.Seconds;
}
