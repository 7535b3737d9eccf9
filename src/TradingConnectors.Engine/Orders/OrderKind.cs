namespace TradingConnectors.Engine;

/// <summary>The flags of an order id, numbered as on the chain.</summary>
internal enum OrderKind
{
    /// <summary>Lives in memory until a block height. Only its fills are committed.</summary>
    ShortTerm = 0,

    /// <summary>Stored by a block, and lives until a block time.</summary>
    LongTerm = 64,
}
