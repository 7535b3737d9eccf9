namespace TradingConnectors.Hyperliquid;

/// <summary>Which Hyperliquid to trade on. What is signed for one is not valid on the other.</summary>
public enum HyperliquidNetwork
{
    /// <summary>The test network, whose money has no value.</summary>
    Testnet,

    /// <summary>The real exchange.</summary>
    Mainnet,
}
