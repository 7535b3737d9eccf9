namespace TradingConnectors.Engine;

/// <summary>The number of a block. Zero stands for none.</summary>
internal readonly record struct BlockHeight(long Value)
{
    public static BlockHeight operator +(BlockHeight height, long blocks) => new(checked(height.Value + blocks));

    public static bool operator <(BlockHeight left, BlockHeight right) => left.Value < right.Value;

    public static bool operator >(BlockHeight left, BlockHeight right) => left.Value > right.Value;

    public static bool operator <=(BlockHeight left, BlockHeight right) => left.Value <= right.Value;

    public static bool operator >=(BlockHeight left, BlockHeight right) => left.Value >= right.Value;
}
