namespace TradingConnectors.Local;

/// <summary>What a market of the <see cref="LocalExchange"/> allows. Cancels work in every status.</summary>
public enum LocalMarketStatus
{
    /// <summary>Every order is allowed. It can change only to <see cref="FinalSettlement"/>.</summary>
    Active,

    /// <summary>Only short-term post-only orders on their own side of the oracle price are allowed, so nothing trades.</summary>
    Initializing,

    /// <summary>No order is allowed, and positions are closed at the oracle price. It can change only to <see cref="Initializing"/>.</summary>
    FinalSettlement,
}
