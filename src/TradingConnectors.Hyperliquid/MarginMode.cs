namespace TradingConnectors.Hyperliquid;

/// <summary>What backs a position.</summary>
public enum MarginMode
{
    /// <summary>The whole collateral of its dex, which it shares with the other cross positions.</summary>
    Cross,

    /// <summary>Only the margin that was set aside for it.</summary>
    Isolated,
}
