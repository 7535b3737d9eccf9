using System.Collections.Concurrent;
using System.Text.Json;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Turns the exchange's coins into pairs and back. A perpetual's name needs no metadata, so a new or delisted one has a name
/// too: <c>kPEPE</c> is <c>kPEPE-USD</c>, and <c>xyz:TSLA</c> is <c>xyz:TSLA-USD</c>. Spot names are learnt. It is thread-safe.
/// </summary>
internal sealed class MarketNames
{
    public const string FirstDex = "";
    public const string Usdc = "USDC";

    private const string PerpetualSuffix = "-USD";

    private readonly ConcurrentDictionary<string, string> _spotPairs = new();
    private readonly ConcurrentDictionary<string, string> _spotCoins = new();
    private readonly ConcurrentDictionary<string, string> _collateral = new() { [FirstDex] = Usdc };

    public static bool IsSpot(string tradingPair) => tradingPair.Contains('/', StringComparison.Ordinal);

    /// <summary>The dex of a coin or a pair. The first also holds the spot orders.</summary>
    public static string DexOf(string name) => name[..Math.Max(0, name.IndexOf(':', StringComparison.Ordinal))];

    public static string PerpetualPair(string coin) => coin + PerpetualSuffix;

    /// <summary>Whether this is a spot coin such as <c>@107</c> whose pair has yet to be learnt.</summary>
    public bool Lacks(string coin) => coin.StartsWith('@') && !_spotPairs.ContainsKey(coin);

    /// <summary>A coin's pair; null for an outcome market.</summary>
    /// <exception cref="JsonException">There is no coin, or its pair has yet to be learnt.</exception>
    public string? PairOf(string? coin) => coin switch
    {
        null or "" => throw new JsonException("A row names no coin."),
        ['#', ..] => null,
        _ when _spotPairs.TryGetValue(coin, out var pair) => pair,
        ['@', ..] => throw new JsonException("A row names a spot market that is not known yet."),
        _ => IsSpot(coin) ? coin : PerpetualPair(coin),
    };

    public string CoinOf(string tradingPair) =>
        IsSpot(tradingPair) ? _spotCoins.GetValueOrDefault(tradingPair, tradingPair) : tradingPair[..^PerpetualSuffix.Length];

    /// <summary>The token that a dex settles in; null until its metadata has been read.</summary>
    public string? CollateralOf(string dex) => _collateral.GetValueOrDefault(dex);

    public void AddSpot(string coin, string tradingPair)
    {
        _spotCoins[tradingPair] = coin;
        _spotPairs[coin] = tradingPair;
    }

    public void AddDex(string dex, string collateral) => _collateral[dex] = collateral;
}
