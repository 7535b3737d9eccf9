namespace TradingConnectors.Dydx;

/// <summary>The rate limits that a <see cref="DydxVenue"/> stays within. The defaults are dYdX's documented ones, which governance and operators can change.</summary>
public sealed class DydxRateLimits
{
    /// <summary>Long-term, conditional and TWAP orders that an address may place in one block; 2 by default.</summary>
    public int StatefulOrdersPerBlock { get; set; } = 2;

    /// <summary>Long-term, conditional and TWAP orders that an address may place in 100 blocks; 20 by default. A tenth is kept for reduce-only orders.</summary>
    public int StatefulOrdersPer100Blocks { get; set; } = 20;

    /// <summary>Short-term orders and cancels that an address may send in 5 blocks; 2,000 by default.</summary>
    public int ShortTermMessagesPer5Blocks { get; set; } = 2000;

    /// <summary>Requests to the indexer in 10 seconds; 100 by default. The limit applies separately to orders, fills, funding payments and all other requests.</summary>
    public int IndexerRequestsPer10Seconds { get; set; } = 100;

    /// <summary>
    /// Calls to each node in a minute, of which a share is kept for cancels and reduce-only orders. The default is 250 for the network's
    /// public node. Any other node is taken to have no limit until it keeps refusing calls.
    /// </summary>
    public int? NodeCallsPerMinute { get; set; }

    internal DydxRateLimits Copy() => (DydxRateLimits)MemberwiseClone();
}
