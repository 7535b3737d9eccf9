namespace TradingConnectors.Engine;

/// <summary>A placement. Events hand back the very instance that was placed.</summary>
internal sealed record Order
{
    public required OrderId Id { get; init; }

    public required OrderSide Side { get; init; }

    public required Quantums Size { get; init; }

    /// <summary>A TWAP may leave this at zero, to follow the oracle price.</summary>
    public required Subticks Price { get; init; }

    /// <summary>The last block that a short-term order can trade in.</summary>
    public BlockHeight GoodTilBlock { get; init; }

    /// <summary>A stateful order is deleted by the first block at or after this time.</summary>
    public BlockTime GoodTilBlockTime { get; init; }

    public TimeInForce TimeInForce { get; init; }

    public bool ReduceOnly { get; init; }

    public ConditionType Condition { get; init; }

    /// <summary>The price that a conditional order waits for.</summary>
    public Subticks Trigger { get; init; }

    public TwapParameters? Twap { get; init; }

    /// <summary>The TWAP that the engine made this suborder for.</summary>
    public Order? Parent { get; init; }

    /// <summary>The sender's own, which the engine only keeps.</summary>
    public uint ClientMetadata { get; init; }

    public BuilderCode? Builder { get; init; }

    /// <summary>The address of the service that routed the order, which the engine only checks.</summary>
    public string? Router { get; init; }
}
