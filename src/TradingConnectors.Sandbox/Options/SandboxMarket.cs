namespace TradingConnectors.Sandbox;

/// <summary>A market that a sandbox lists.</summary>
public sealed record SandboxMarket
{
    /// <summary><c>BTC-USD</c> for a perpetual, <c>PURR/USDC</c> for spot, or <c>xyz:TSLA-USD</c> for a perpetual on a builder's dex.</summary>
    public required string TradingPair { get; init; }

    /// <summary>The price at the start, from the market's smallest tick to 10^9.</summary>
    public required decimal Price { get; init; }

    /// <summary>The decimals of a size on Hyperliquid: up to 6, or 8 on spot. A price has that many fewer. The default is 2.</summary>
    public int SizeDecimals { get; init; } = 2;

    /// <summary>A perpetual's highest leverage, from 1 to 50. The default is 10. On dYdX, BTC, ETH and SOL keep their real margins.</summary>
    public int MaxLeverage { get; init; } = 10;

    /// <summary>The token that margins a builder's dex, the same for all its markets. Every other market keeps the default, USDC.</summary>
    public string Collateral { get; init; } = "USDC";

    /// <summary>Whether a perpetual refuses cross margin on Hyperliquid.</summary>
    public bool IsolatedOnly { get; init; }
}
