namespace TradingConnectors.Engine;

/// <summary>The direction of an order, numbered as on the chain.</summary>
internal enum OrderSide
{
    Buy = 1,
    Sell = 2,
}
