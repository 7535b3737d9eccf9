namespace TradingConnectors.Venues;

/// <summary>What a connector keeps the latest of, for a watched pair.</summary>
public enum MarketData
{
    /// <summary>Its <see cref="TradingConnectors.OrderBook"/>.</summary>
    OrderBook,

    /// <summary>Its <see cref="MarketPrices"/>.</summary>
    Prices,
}
