using System.Collections.Concurrent;
using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Reads the metadata of spot and of the followed dexes. It knows the number by which actions name each market, which differs
/// between networks. A market that has become unreadable keeps its number, so that its orders can still be cancelled.
/// </summary>
internal sealed class MarketDirectory(RestClient rest, DexDirectory dexes, MarketNames names, Gaps gaps)
{
    private readonly ConcurrentDictionary<string, Market> _markets = new();
    private volatile Dictionary<int, WireToken> _tokens = [];

    public MarketNames Names => names;

    public DexDirectory Dexes => dexes;

    public static string Unlisted(string tradingPair) => $"Hyperliquid does not list {tradingPair}.";

    /// <summary>Reads the metadata afresh, and returns the rules of the markets that can be traded.</summary>
    public async Task<IReadOnlyList<TradingRule>> LoadAsync(CancellationToken cancellationToken)
    {
        // Spot comes first, because its tokens name each dex's collateral.
        var spot = await LoadSpotAsync(cancellationToken).ConfigureAwait(false);
        var perpetuals = await Task.WhenAll(dexes.Followed.Select(dex => LoadDexAsync(dex, cancellationToken))).ConfigureAwait(false);
        return [.. perpetuals.SelectMany(markets => markets).Concat(spot).Where(market => !market.IsDelisted).Select(market => market.Rule)];
    }

    /// <summary>A pair's number, if it has one. This needs I/O only for a pair listed since the last load, as that of an order placed elsewhere may be.</summary>
    public async ValueTask<int?> AssetOfAsync(string tradingPair, CancellationToken cancellationToken)
    {
        if (!_markets.ContainsKey(tradingPair))
        {
            var reload = MarketNames.IsSpot(tradingPair) ? LoadSpotAsync(cancellationToken) : LoadDexAsync(MarketNames.DexOf(tradingPair), cancellationToken);
            await reload.ConfigureAwait(false);
        }

        return _markets.GetValueOrDefault(tradingPair)?.Asset;
    }

    /// <summary>Finds a market in any letter case. Where two differ only in case, only their exact spellings find them.</summary>
    public Market? Find(string tradingPair) =>
        _markets.GetValueOrDefault(tradingPair)
        ?? (_markets.Where(entry => entry.Key.Equals(tradingPair, StringComparison.OrdinalIgnoreCase)).ToList() is [var only] ? only.Value : null);

    /// <summary>Reads whatever metadata is missing to translate an answer about the account's recent doings, and follows the dexes in it.</summary>
    public async Task LearnAsync(Answer answer, CancellationToken cancellationToken)
    {
        foreach (var coin in CoinsIn(answer.Root))
        {
            dexes.FollowMarket(coin);
        }

        await LearnSpotAsync(answer, cancellationToken).ConfigureAwait(false);
        await LearnDexesAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Gives every spot coin in an answer a pair. One that the exchange does not list gets a made-up quote, so that its rows are still reported.</summary>
    public async Task LearnSpotAsync(Answer answer, CancellationToken cancellationToken)
    {
        var unknown = CoinsIn(answer.Root).Where(names.Lacks).ToList();
        if (unknown.Count > 0)
        {
            await LoadSpotAsync(cancellationToken).ConfigureAwait(false);
            unknown.FindAll(names.Lacks).ForEach(coin => names.AddSpot(coin, $"{coin}/UNKNOWN"));
        }
    }

    /// <summary>Reads the metadata of the dexes that have come to be followed since the last load.</summary>
    public Task LearnDexesAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(dexes.Followed.Where(dex => names.CollateralOf(dex) is null).Select(dex => LoadDexAsync(dex, cancellationToken)));

    private static IEnumerable<string> CoinsIn(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Array => element.EnumerateArray().SelectMany(CoinsIn).Distinct(),
        JsonValueKind.Object when element.Field("coin").Text() is { } coin => [coin],
        JsonValueKind.Object => element.EnumerateObject().SelectMany(property => CoinsIn(property.Value)),
        _ => [],
    };

    private async Task<List<Market>> LoadSpotAsync(CancellationToken cancellationToken)
    {
        var meta = await rest.FetchAsync(new InfoRequest("spotMeta"), cancellationToken).ConfigureAwait(false);
        var tokens = meta.Read(root => MarketTranslator.Tokens(root, gaps));
        var markets = meta.Read(root => MarketTranslator.SpotMarkets(root, tokens, gaps));
        _tokens = tokens;
        markets.ForEach(market => names.AddSpot(market.Coin, market.Rule.TradingPair));
        return Remember(markets);
    }

    private async Task<List<Market>> LoadDexAsync(string dex, CancellationToken cancellationToken)
    {
        if (dexes.FirstAssetOf(dex) is null)
        {
            await dexes.LoadAsync(cancellationToken).ConfigureAwait(false);
        }

        if (dexes.FirstAssetOf(dex) is not { } firstAsset)
        {
            // A garbled coin can name a dex that never existed, and every query about that one would fail.
            if (names.CollateralOf(dex) is null)
            {
                dexes.Forget(dex);
            }

            return [];
        }

        var meta = await rest.FetchAsync(new InfoRequest("meta") { Dex = dex }, cancellationToken).ConfigureAwait(false);
        var markets = meta.Read(root => MarketTranslator.Perpetuals(root, firstAsset, gaps));
        names.AddDex(dex, meta.Read(root => MarketTranslator.Collateral(root, _tokens)));
        return Remember(markets);
    }

    private List<Market> Remember(List<Market> markets)
    {
        // A coin that was listed again has two places.
        foreach (var market in markets.OrderBy(market => market.IsDelisted).DistinctBy(market => market.Rule.TradingPair))
        {
            _markets[market.Rule.TradingPair] = market;
        }

        return markets;
    }
}
