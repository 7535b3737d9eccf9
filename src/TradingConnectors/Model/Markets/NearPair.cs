namespace TradingConnectors;

/// <summary>Finds the listed pair that a caller probably meant, by its base asset.</summary>
internal static class NearPair
{
    private static readonly string[] Quotes = ["USDC", "USDT", "USD", "PERP"];

    /// <summary>A sentence that names it; null if no pair is near.</summary>
    public static string? Hint(string typed, IReadOnlyList<string> listed)
    {
        var (asset, isSpot) = (BaseOf(typed), SpotPairs.IsSpot(typed));
        if (Nearest(asset, listed.Where(pair => SpotPairs.IsSpot(pair) == isSpot)) is { } alike)
        {
            return $"Did you mean {alike}?";
        }

        // A perpetual is no stand-in for spot, nor the reverse, so the sentence says which it is.
        var (wanted, other) = isSpot ? ("spot market", "perpetual") : ("perpetual", "spot market");
        return Nearest(asset, listed) is { } otherKind ? $"It has no {wanted} for {asset}; the {other} is {otherKind}." : null;
    }

    private static string? Nearest(string asset, IEnumerable<string> pairs) => pairs
        .Select(pair => (Pair: pair, Distance: Distance(asset, BaseOf(pair))))
        .Where(candidate => candidate.Distance is not null)
        .OrderBy(candidate => candidate.Distance)
        .ThenBy(candidate => candidate.Pair.Length)
        .ThenBy(candidate => candidate.Pair, StringComparer.Ordinal)
        .FirstOrDefault().Pair;

    // Exchanges put a letter before a wrapped or a scaled asset: UBTC, kPEPE.
    private static int? Distance(string typed, string listed) => typed switch
    {
        _ when typed.Length < 2 || listed.Length < 2 => null,
        _ when typed == listed => 0,
        _ when typed == listed[1..] || typed[1..] == listed => 1,
        _ when typed.Length == listed.Length && typed.Order().SequenceEqual(listed.Order()) => 2,
        _ => null,
    };

    private static string BaseOf(string pair)
    {
        var name = pair[(pair.IndexOf(':', StringComparison.Ordinal) + 1)..].Trim().ToUpperInvariant();
        var end = name.AsSpan().IndexOfAny("-/_ ");
        if (end >= 0)
        {
            return name[..end];
        }

        return Array.Find(Quotes, quote => name.EndsWith(quote, StringComparison.Ordinal)) is { } ending ? name[..^ending.Length] : name;
    }
}
