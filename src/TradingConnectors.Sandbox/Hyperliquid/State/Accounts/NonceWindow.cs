namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The highest nonces that one key has used.</summary>
internal sealed class NonceWindow
{
    private const int Kept = 100;
    private const long Day = 86_400_000;

    private readonly SortedSet<ulong> _highest = [];

    /// <summary>Spends a nonce, or returns why it cannot be spent.</summary>
    public string? Spend(ulong nonce, long now)
    {
        var earliest = (ulong)Math.Max(0, now - (2 * Day) + 1);
        var lowest = _highest.Count < Kept ? earliest : Math.Max(earliest, _highest.Min);
        var highest = (ulong)(now + Day - 1);
        if (nonce < lowest)
        {
            return $"Invalid nonce: nonce too low {nonce} < {lowest}";
        }

        if (nonce > highest)
        {
            return $"Invalid nonce: nonce too high {nonce} > {highest}";
        }

        if (!_highest.Add(nonce))
        {
            return $"Invalid nonce: duplicate nonce {nonce}";
        }

        if (_highest.Count > Kept)
        {
            _highest.Remove(_highest.Min);
        }

        return null;
    }
}
