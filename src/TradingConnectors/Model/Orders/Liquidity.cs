namespace TradingConnectors;

/// <summary>The part an order played in a trade. Later versions may add values.</summary>
public enum Liquidity
{
    /// <summary>It rested on the book.</summary>
    Maker,

    /// <summary>It traded against the book.</summary>
    Taker,
}
