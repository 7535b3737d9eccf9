using System.Collections.Concurrent;
using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// The exchange's dexes, and which of them the account is followed on. Each costs its own queries and there may be hundreds,
/// so only those are followed that the options name or that the account has been seen on. It is thread-safe.
/// </summary>
internal sealed class DexDirectory(RestClient rest, IEnumerable<string> configured)
{
    private readonly ConcurrentDictionary<string, bool> _followed = new() { [MarketNames.FirstDex] = true };
    private volatile string?[] _names = [];
    private volatile decimal?[] _feeScales = [];

    /// <summary>The followed dexes, beginning with the first.</summary>
    public IReadOnlyList<string> Followed => [.. _followed.Keys.Order(StringComparer.Ordinal)];

    public IReadOnlyList<string> Others => [.. _names.OfType<string>().Where(dex => !_followed.ContainsKey(dex))];

    /// <summary>Whether the list of dexes has ever been read.</summary>
    public bool IsLoaded => _names.Length > 0;

    /// <summary>The exchange's spelling of a listed builder's dex; null if there is none of that name in any letter case.</summary>
    public string? Find(string name) =>
        Array.Find(_names, dex => dex == name) ?? Array.Find(_names, dex => name.Equals(dex, StringComparison.OrdinalIgnoreCase));

    /// <summary>Follows the dex of a coin or a pair from now on.</summary>
    public void FollowMarket(string name) => Follow(MarketNames.DexOf(name));

    public void Follow(string dex) => _followed.TryAdd(dex, true);

    public void Forget(string dex) => _followed.TryRemove(dex, out _);

    /// <summary>The number of a dex's first market; null if the dex was not listed when last read.</summary>
    public int? FirstAssetOf(string dex) => dex == MarketNames.FirstDex ? 0 : Array.IndexOf(_names, dex) is > 0 and var place ? 100_000 + (10_000 * place) : null;

    /// <summary>The builder's share of the fees, if the list states one for the whole dex.</summary>
    public decimal? DeployerFeeScaleOf(string dex) => _feeScales.ElementAtOrDefault(Array.IndexOf(_names, dex));

    public async Task LoadAsync(RequestPriority priority, CancellationToken cancellationToken) =>
        (_feeScales, _names) = await rest.QueryAsync(new InfoRequest("perpDexs") { Priority = priority }, dexes => (FeeScales(dexes), Names(dexes)), cancellationToken).ConfigureAwait(false);

    /// <summary>Follows the dexes that the options name, in any letter case.</summary>
    /// <exception cref="VenueSetupException">One of them is not listed.</exception>
    public void FollowConfigured()
    {
        foreach (var (place, name) in configured.Index())
        {
            Follow(Find(name) ?? throw new VenueSetupException($"HyperliquidOptions.BuilderDexes[{place}] is not the name of a dex on this network."));
        }
    }

    // A dex's place gives its markets their numbers, so the first, which is null, and any unreadable one keep theirs.
    private static string?[] Names(JsonElement dexes) => [.. dexes.Rows().Select(dex => dex.Field("name").Text())];

    private static decimal?[] FeeScales(JsonElement dexes) => [.. dexes.Rows().Select(MarketTranslator.DeployerFeeScale)];
}
