namespace TradingConnectors;

/// <summary>A spot pair is written like <c>PURR/USDC</c>, and no other has a slash.</summary>
internal static class SpotPairs
{
    public static bool IsSpot(string tradingPair) => tradingPair.Contains('/', StringComparison.Ordinal);

    /// <summary>The asset that is bought and sold; null for a perpetual.</summary>
    public static string? BaseOf(string tradingPair) => IsSpot(tradingPair) ? tradingPair[..tradingPair.IndexOf('/', StringComparison.Ordinal)] : null;
}
