namespace TradingConnectors.Hyperliquid;

/// <summary>Notices positions in perpetuals that have no number yet. Closing one waits for its dex's metadata. It is thread-safe.</summary>
internal sealed class NewHoldings(MarketDirectory markets)
{
    // Each pair is urgent once, so that one whose metadata never turns up cannot use up the share of the exits.
    private const int MaxPairs = 1000;

    private readonly Lock _gate = new();
    private readonly HashSet<string> _seen = [];
    private readonly HashSet<string> _urgentDexes = [];

    /// <summary>Records that the account has traded a pair, or holds it.</summary>
    public void Note(string tradingPair)
    {
        if (MarketNames.IsSpot(tradingPair) || markets.KnownAssetOf(tradingPair) is not null)
        {
            return;
        }

        lock (_gate)
        {
            if (_seen.Count < MaxPairs && _seen.Add(tradingPair))
            {
                _urgentDexes.Add(MarketNames.DexOf(tradingPair));
            }
        }
    }

    /// <summary>The dexes of the pairs that were noted since the last call.</summary>
    public List<string> TakeDexes()
    {
        lock (_gate)
        {
            List<string> dexes = [.. _urgentDexes];
            _urgentDexes.Clear();
            return dexes;
        }
    }
}
