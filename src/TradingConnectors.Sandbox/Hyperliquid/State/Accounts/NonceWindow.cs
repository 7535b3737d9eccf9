namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The highest nonces that one key has used.</summary>
internal sealed class NonceWindow
{
    private const int Kept = 100;
    private const long Day = 86_400_000;

    public SortedSet<ulong> Used { get; } = [];

    /// <summary>Spends a nonce, or returns why it cannot be spent.</summary>
    public string? Spend(ulong nonce, long now)
    {
        var earliest = (ulong)Math.Max(0, now - (2 * Day) + 1);
        var lowest = Used.Count < Kept ? earliest : Math.Max(earliest, Used.Min);
        var highest = (ulong)(now + Day - 1);
        if (nonce < lowest)
        {
            return $"Invalid nonce: nonce too low {nonce} < {lowest}";
        }

        if (nonce > highest)
        {
            return $"Invalid nonce: nonce too high {nonce} > {highest}";
        }

        if (!Used.Add(nonce))
        {
            return $"Invalid nonce: duplicate nonce {nonce}";
        }

        if (Used.Count > Kept)
        {
            Used.Remove(Used.Min);
        }

        return null;
    }
}
