namespace TradingConnectors.Engine;

/// <summary>A price in a market's smallest unit.</summary>
internal readonly record struct Subticks(ulong Value);
