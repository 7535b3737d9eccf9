namespace TradingConnectors.Dydx;

/// <summary>The chain's constants.</summary>
internal static class ChainRules
{
    /// <summary>How far beyond the next block a good-til block may lie.</summary>
    public const uint ShortBlockWindow = 40;

    /// <summary>The asset of all collateral, fees and funding.</summary>
    public const string Collateral = "USDC";

    /// <summary>The chain states rates as parts of this.</summary>
    public const int PartsPerMillion = 1_000_000;

    /// <summary>The time between funding payments.</summary>
    public static readonly TimeSpan FundingPeriod = TimeSpan.FromHours(1);
}
