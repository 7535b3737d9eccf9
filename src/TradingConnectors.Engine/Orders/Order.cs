namespace TradingConnectors.Engine;

/// <summary>A placement. Events hand back the very instance that was placed.</summary>
internal sealed record Order
{
    public required OrderId Id { get; init; }

    public required OrderSide Side { get; init; }

    public required Quantums Size { get; init; }

    public required Subticks Price { get; init; }

    /// <summary>The last block that a short-term order can trade in.</summary>
    public BlockHeight GoodTilBlock { get; init; }

    /// <summary>A stateful order is deleted by the first block at or after this time.</summary>
    public BlockTime GoodTilBlockTime { get; init; }

    public TimeInForce TimeInForce { get; init; }

    public bool ReduceOnly { get; init; }
}
