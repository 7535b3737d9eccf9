namespace TradingConnectors.Dydx;

/// <summary>Which dYdX chain to trade on. What is signed for one is not valid on another.</summary>
public enum DydxNetwork
{
    /// <summary>The test network <c>dydx-testnet-4</c>, whose money has no value.</summary>
    Testnet,

    /// <summary>The real exchange, <c>dydx-mainnet-1</c>.</summary>
    Mainnet,

    /// <summary>The sandbox or a chain of your own, <c>localdydxprotocol</c>. Its addresses have to be given.</summary>
    Local,
}
