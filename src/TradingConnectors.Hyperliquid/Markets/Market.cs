namespace TradingConnectors.Hyperliquid;

/// <summary>A market, with the number by which actions name it and the coin by which everything else does.</summary>
internal sealed record Market(int Asset, string Coin, TradingRule Rule, bool IsDelisted);
