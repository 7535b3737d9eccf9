namespace TradingConnectors;

/// <summary>The direction of an order or a fill.</summary>
public enum Side
{
    /// <summary>Buys the base asset.</summary>
    Buy,

    /// <summary>Sells the base asset.</summary>
    Sell,
}
