namespace TradingConnectors.Engine;

/// <summary>The chain's clob pair id.</summary>
internal readonly record struct MarketId(uint Value);
