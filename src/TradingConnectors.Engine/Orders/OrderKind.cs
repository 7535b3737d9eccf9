namespace TradingConnectors.Engine;

/// <summary>The flags of an order id, numbered as on the chain.</summary>
internal enum OrderKind
{
    /// <summary>The taker that the engine sends for a liquidated subaccount. The chain gives it no id, and nobody can place one.</summary>
    Liquidation = -1,

    /// <summary>Lives in memory until a block height. Only its fills are committed.</summary>
    ShortTerm = 0,

    /// <summary>Stored by a block, and kept off the book until its trigger price is reached.</summary>
    Conditional = 32,

    /// <summary>Stored by a block, and lives until a block time.</summary>
    LongTerm = 64,

    /// <summary>Stored by a block. It never meets the book itself, but sends a suborder at each interval.</summary>
    Twap = 128,

    /// <summary>One leg of a TWAP, made by the engine.</summary>
    TwapSuborder = 256,
}
