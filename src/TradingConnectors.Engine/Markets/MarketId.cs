namespace TradingConnectors.Engine;

/// <summary>The chain's clob pair id.</summary>
internal readonly record struct MarketId(uint Value)
{
    public static Comparer<MarketId> Order { get; } = Comparer<MarketId>.Create((left, right) => left.Value.CompareTo(right.Value));
}
