namespace TradingConnectors.Hyperliquid;

/// <summary>A market, with the number by which actions name it and the coin by which everything else does.</summary>
internal sealed record Market(int Asset, string Coin, TradingRule Rule, bool IsDelisted)
{
    /// <summary>The builder's share of the fees, where the metadata states it for each market and not for the whole dex.</summary>
    public decimal? DeployerFeeScale { get; init; }

    /// <summary>Whether its builder has cut its fees to a tenth.</summary>
    public bool IsInGrowthMode { get; init; }
}
