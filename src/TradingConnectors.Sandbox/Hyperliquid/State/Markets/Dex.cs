namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>A set of perpetuals that share an account's collateral. The first has no name, and also carries spot orders and mids.</summary>
internal sealed record Dex(string Name, int Index, Token Collateral)
{
    public bool IsFirst => Index == 0;
}
