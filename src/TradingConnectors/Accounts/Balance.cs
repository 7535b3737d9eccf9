namespace TradingConnectors;

/// <summary>What the account holds of one asset.</summary>
public sealed record Balance
{
    /// <summary>The asset, such as <c>USDC</c>.</summary>
    public required string Asset { get; init; }

    /// <summary>The whole holding. For the collateral of perpetuals this is the account's equity, open profit included.</summary>
    public required decimal Total { get; init; }

    /// <summary>The part that is free for new orders.</summary>
    public required decimal Available { get; init; }
}
