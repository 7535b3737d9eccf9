namespace TradingConnectors.Hyperliquid;

/// <summary>The names and rules of the first dex's perpetuals. Names need no metadata, so a new or delisted coin has one too.</summary>
internal static class Perpetuals
{
    public const string Collateral = "USDC";

    private const string PairSuffix = "-USD";
    private const int PriceDecimals = 6;

    /// <summary>A coin's pair; null for spot (<c>@107</c>, <c>PURR/USDC</c>), builder dexes (<c>xyz:TSLA</c>) and outcomes (<c>#10</c>).</summary>
    public static string? PairOf(string coin) => coin.AsSpan().ContainsAny("@/:#") ? null : coin + PairSuffix;

    public static string CoinOf(string tradingPair) => tradingPair[..^PairSuffix.Length];

    public static TradingRule Rule(string tradingPair, int sizeDecimals) => TickRules.Create(tradingPair, sizeDecimals, PriceDecimals);
}
