namespace TradingConnectors.Dydx;

/// <summary>The allowances that a <see cref="DydxVenue"/> keeps within. The defaults are dYdX's documented ones, which governance and operators can change.</summary>
public sealed record DydxRateLimits
{
    /// <summary>Long-term, conditional and TWAP orders that an address may place in one block; 2 by default.</summary>
    public int StatefulOrdersPerBlock { get; init; } = 2;

    /// <summary>The same in 100 blocks; 20 by default.</summary>
    public int StatefulOrdersPer100Blocks { get; init; } = 20;

    /// <summary>Short-term orders and cancels that an address may send in 5 blocks; 2,000 by default.</summary>
    public int ShortTermMessagesPer5Blocks { get; init; } = 2000;

    /// <summary>Requests to the indexer in 10 seconds; 100 by default. Orders, fills, funding payments and the rest each have this many.</summary>
    public int IndexerRequestsPer10Seconds { get; init; } = 100;
}
