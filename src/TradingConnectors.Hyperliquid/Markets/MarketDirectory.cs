using System.Collections.Concurrent;
using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Reads the metadata of spot and of the followed dexes. It knows the number by which actions name each market, which differs
/// between networks. What cannot be read stays as it last was, so that its orders can still be cancelled and its positions closed.
/// </summary>
internal sealed class MarketDirectory(RestClient rest, DexDirectory dexes, MarketNames names, Gaps gaps)
{
    private const string SpotPart = "the spot markets";

    private readonly ConcurrentDictionary<string, Market> _markets = new();
    private readonly ConcurrentDictionary<string, List<Market>> _perpetuals = new();
    private volatile List<Market> _spot = [];
    private volatile Dictionary<int, WireToken> _tokens = [];
    private volatile IReadOnlyList<TradingRule>? _handedOut;

    public MarketNames Names => names;

    public DexDirectory Dexes => dexes;

    /// <summary>Called when metadata that was read for another purpose differs from the rules that were last handed out.</summary>
    public Action? Changed { get; init; }

    public IReadOnlyList<Market> SpotMarkets => _spot;

    /// <summary>Why the spot markets could not be read; null if they were.</summary>
    public string? SpotFault => gaps.CauseOf(SpotPart, "spotMeta");

    public static string Unlisted(string tradingPair) => $"Hyperliquid does not list {tradingPair}.";

    /// <summary>Why a dex's markets could not be read; null if they were.</summary>
    public string? FaultOf(string dex) => gaps.CauseOnDex(dex, "meta");

    /// <summary>An order needs a pair that is not known. If its dex could not be read, the next load tries it whatever came of the last.</summary>
    public void NoteWanted(string tradingPair)
    {
        if (MarketNames.DexOf(tradingPair) is var dex && FaultOf(dex) is not null)
        {
            gaps.EndRestOfDex(dex);
        }
    }

    /// <summary>Reads the metadata afresh, and returns the rules of the markets that can be traded. Only the first dex's must be readable.</summary>
    public async Task<IReadOnlyList<TradingRule>> LoadAsync(CancellationToken cancellationToken)
    {
        // Spot comes first, because its tokens name each dex's collateral.
        await TryLoadSpotAsync(cancellationToken).ConfigureAwait(false);
        return await LoadAsync(dexes.Followed, RequestPriority.Background, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>The same, reading only these dexes afresh.</summary>
    public async Task<IReadOnlyList<TradingRule>> LoadAsync(IEnumerable<string> chosen, RequestPriority priority, CancellationToken cancellationToken)
    {
        await TryLoadDexesAsync(chosen, priority, cancellationToken).ConfigureAwait(false);
        return _handedOut = Rules();
    }

    /// <summary>Tries again whatever could not be read.</summary>
    public async Task RetryAsync(CancellationToken cancellationToken)
    {
        // Without the spot tokens, each builder's dex has had a made-up name for its collateral.
        var hasNewTokens = SpotFault is not null && await TryLoadSpotAsync(cancellationToken).ConfigureAwait(false);
        var toReload = dexes.Followed.Where(dex => dex != MarketNames.FirstDex && (hasNewTokens || FaultOf(dex) is not null));
        await TryLoadDexesAsync(toReload, RequestPriority.Background, cancellationToken).ConfigureAwait(false);
        AnnounceChanges();
    }

    public int? KnownAssetOf(string tradingPair) => _markets.GetValueOrDefault(tradingPair)?.Asset;

    /// <summary>A pair's number, if it has one. This needs I/O only for a pair listed since the last load, as that of an order to be cancelled may be.</summary>
    public async ValueTask<int?> AssetOfAsync(string tradingPair, CancellationToken cancellationToken)
    {
        if (!_markets.ContainsKey(tradingPair))
        {
            var reload = MarketNames.IsSpot(tradingPair)
                ? LoadSpotAsync(RequestPriority.Cancel, cancellationToken)
                : LoadDexAsync(MarketNames.DexOf(tradingPair), RequestPriority.Cancel, cancellationToken);
            await reload.ConfigureAwait(false);
            AnnounceChanges();
        }

        return KnownAssetOf(tradingPair);
    }

    /// <summary>Finds a market in any letter case. Where two differ only in case, only their exact spellings find them.</summary>
    public Market? Find(string tradingPair) =>
        _markets.GetValueOrDefault(tradingPair)
        ?? (_markets.Where(entry => entry.Key.Equals(tradingPair, StringComparison.OrdinalIgnoreCase)).ToList() is [var only] ? only.Value : null);

    /// <exception cref="ArgumentException">The pair has never been listed.</exception>
    public Market Get(string tradingPair) => Find(tradingPair) ?? throw new ArgumentException(Unlisted(Causes.Quote(tradingPair)), nameof(tradingPair));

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
            await LoadSpotAsync(RequestPriority.Background, cancellationToken).ConfigureAwait(false);
            unknown.FindAll(names.Lacks).ForEach(coin => names.AddSpot(coin, $"{coin}/UNKNOWN"));
            AnnounceChanges();
        }
    }

    /// <summary>Reads the metadata of the dexes that have come to be followed since the last load. One that has failed is left to <see cref="RetryAsync"/>.</summary>
    public async Task LearnDexesAsync(CancellationToken cancellationToken)
    {
        var unread = dexes.Followed.Where(dex => names.CollateralOf(dex) is null && FaultOf(dex) is null).ToList();
        if (unread.Count > 0)
        {
            await TryLoadDexesAsync(unread, RequestPriority.Background, cancellationToken).ConfigureAwait(false);
            AnnounceChanges();
        }
    }

    private static IEnumerable<string> CoinsIn(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Array => element.EnumerateArray().SelectMany(CoinsIn).Distinct(),
        JsonValueKind.Object when element.Field("coin").Text() is { } coin => [coin],
        JsonValueKind.Object => element.EnumerateObject().SelectMany(property => CoinsIn(property.Value)),
        _ => [],
    };

    private List<TradingRule> Rules() =>
        [.. _perpetuals.ToArray().OrderBy(dex => dex.Key, StringComparer.Ordinal).SelectMany(dex => dex.Value).Concat(_spot).Where(market => !market.IsDelisted).Select(market => market.Rule)];

    private void AnnounceChanges()
    {
        if (_handedOut is { } known && !known.SequenceEqual(Rules()))
        {
            Changed?.Invoke();
        }
    }

    private Task<bool> TryLoadSpotAsync(CancellationToken cancellationToken) =>
        gaps.TryAsync(SpotPart, "spotMeta", () => LoadSpotAsync(RequestPriority.Background, cancellationToken));

    private Task<bool[]> TryLoadDexesAsync(IEnumerable<string> chosen, RequestPriority priority, CancellationToken cancellationToken) =>
        Task.WhenAll(chosen.Select(dex => gaps.TryOnDexAsync(dex, "meta", () => LoadDexAsync(dex, priority, cancellationToken))));

    private async Task LoadSpotAsync(RequestPriority priority, CancellationToken cancellationToken)
    {
        var meta = await rest.FetchAsync(new InfoRequest("spotMeta") { Priority = priority }, cancellationToken).ConfigureAwait(false);
        var tokens = meta.Read(root => MarketTranslator.Tokens(root, gaps));
        var markets = meta.Read(root => MarketTranslator.SpotMarkets(root, tokens, gaps));
        _tokens = tokens;
        markets.ForEach(market => names.AddSpot(market.Coin, market.Rule.TradingPair));
        _spot = Remember(markets);
    }

    private async Task LoadDexAsync(string dex, RequestPriority priority, CancellationToken cancellationToken)
    {
        if (dexes.FirstAssetOf(dex) is null)
        {
            await dexes.LoadAsync(priority, cancellationToken).ConfigureAwait(false);
        }

        if (dexes.FirstAssetOf(dex) is not { } firstAsset)
        {
            // A garbled coin can name a dex that never existed, and every query about that one would fail.
            if (names.CollateralOf(dex) is null)
            {
                dexes.Forget(dex);
            }

            _perpetuals.TryRemove(dex, out _);
            return;
        }

        var meta = await rest.FetchAsync(new InfoRequest("meta") { Dex = dex, Priority = priority }, cancellationToken).ConfigureAwait(false);
        var markets = meta.Read(root => MarketTranslator.Perpetuals(root, firstAsset, gaps));
        names.AddDex(dex, meta.Read(root => MarketTranslator.Collateral(root, _tokens)));
        _perpetuals[dex] = Remember(markets);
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
