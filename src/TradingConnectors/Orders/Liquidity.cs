namespace TradingConnectors;

/// <summary>The part an order played in a trade.</summary>
public enum Liquidity
{
    /// <summary>It rested on the book.</summary>
    Maker,

    /// <summary>It traded against the book.</summary>
    Taker,
}
