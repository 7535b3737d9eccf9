namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The bounds of a node's memory. They cannot be switched off.</summary>
internal static class NodeLimits
{
    public const int TransactionBytes = 64 * 1024;

    /// <summary>The hashes that are remembered, as by a real node.</summary>
    public const int CachedHashes = 200_000;

    /// <summary>What may be admitted between two blocks.</summary>
    public const int MempoolTransactions = 5_000;

    public const int MempoolBytes = 4 * 1024 * 1024;

    /// <summary>What the index keeps. It holds at least one full mempool.</summary>
    public const int IndexedTransactions = 10_000;

    public const int IndexedBytes = 2 * MempoolBytes;

    /// <summary>Over all accounts.</summary>
    public const int StoredOrders = 20_000;

    public const int AuthenticatorsPerAccount = 100;
}
