namespace TradingConnectors;

/// <summary>All that rests at one price.</summary>
public readonly record struct BookLevel
{
    /// <summary>The price of the level.</summary>
    public required decimal Price { get; init; }

    /// <summary>The size in the base asset.</summary>
    public required decimal Amount { get; init; }
}
