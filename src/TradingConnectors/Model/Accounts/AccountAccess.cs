namespace TradingConnectors;

/// <summary>What a venue's credentials allow.</summary>
public enum AccountAccess
{
    /// <summary>It has a key, and can trade.</summary>
    Trading,

    /// <summary>It has an address and no key. The account's orders, fills and balances are reported, and nothing can be sent.</summary>
    WatchOnly,

    /// <summary>It has no account, and serves only market data.</summary>
    MarketDataOnly,
}
