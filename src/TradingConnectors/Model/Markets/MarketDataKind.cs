namespace TradingConnectors.Venues;

/// <summary>What a connector keeps the latest of, for a watched pair or for the account. Later versions may add values.</summary>
public enum MarketDataKind
{
    /// <summary>Its <see cref="TradingConnectors.OrderBook"/>.</summary>
    OrderBook,

    /// <summary>Its <see cref="MarketPrices"/>.</summary>
    Prices,

    /// <summary>The account's balances.</summary>
    Balances,

    /// <summary>Its candles, of every interval.</summary>
    Candles,
}
