namespace TradingConnectors.Hyperliquid;

/// <summary>A market, with the number by which actions name it.</summary>
internal sealed record Market(int Asset, TradingRule Rule, bool IsDelisted);
