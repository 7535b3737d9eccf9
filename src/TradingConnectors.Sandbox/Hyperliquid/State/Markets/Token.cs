namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>What spot trades and what margins a dex. Balances have <paramref name="WeiDecimals"/> decimals.</summary>
internal sealed record Token(string Name, int Index, int SizeDecimals, int WeiDecimals);
