namespace TradingConnectors.Soak;

public enum VenueName
{
    Hyperliquid,
    Dydx,
}
