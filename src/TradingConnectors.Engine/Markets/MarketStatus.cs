namespace TradingConnectors.Engine;

/// <summary>What a market allows, numbered as on the chain. Cancels work in every status.</summary>
internal enum MarketStatus
{
    Active = 1,

    /// <summary>Named by the protocol, and unsupported.</summary>
    Paused = 2,

    /// <summary>Named by the protocol, and unsupported.</summary>
    CancelOnly = 3,

    /// <summary>Named by the protocol, and unsupported.</summary>
    PostOnly = 4,

    /// <summary>Takes only short-term post-only orders on their own side of the oracle price, so nothing trades.</summary>
    Initializing = 5,

    /// <summary>Takes no orders, and closes its positions against each other.</summary>
    FinalSettlement = 6,
}
