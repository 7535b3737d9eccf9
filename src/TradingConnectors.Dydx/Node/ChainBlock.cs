namespace TradingConnectors.Dydx;

/// <summary>A block's height and time.</summary>
internal sealed record ChainBlock(uint Height, DateTimeOffset Time);
