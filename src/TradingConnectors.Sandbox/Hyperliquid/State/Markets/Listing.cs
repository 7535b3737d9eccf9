namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The markets, dexes and tokens, numbered as the exchange numbers them.</summary>
internal sealed class Listing
{
    public const string Usdc = "USDC";

    private const int FirstBuilderAsset = 100_000;
    private const int AssetsPerDex = 10_000;
    private const int FullDecimals = 8;

    private readonly List<Token> _tokens = [new(Usdc, 0, FullDecimals, FullDecimals)];
    private readonly List<Dex> _dexes;
    private readonly List<Market> _markets = [];

    public Listing(IEnumerable<SandboxMarket> markets)
    {
        _dexes = [new("", 0, _tokens[0])];
        var named = markets.Select(market => (Settings: market, Name: PairName.TryParse(market.TradingPair)!)).ToList();

        // A token's size decimals are those of its market, so base tokens are entered before any is met as a quote.
        foreach (var (settings, name) in named.Where(market => market.Name.IsSpot))
        {
            BaseToken(settings, name);
        }

        foreach (var (settings, _) in named)
        {
            Add(settings);
        }
    }

    public IReadOnlyList<Token> Tokens => _tokens;

    public IReadOnlyList<Dex> Dexes => _dexes;

    public IReadOnlyList<Market> Markets => _markets;

    public IEnumerable<Market> SpotMarkets => _markets.Where(market => market.IsSpot);

    public IEnumerable<Market> Perpetuals(Dex dex) => _markets.Where(market => !market.IsSpot && market.Dex == dex);

    public Market? FindAsset(uint asset) => _markets.Find(market => market.Asset == asset);

    public Market? FindCoin(string coin) => _markets.Find(market => market.Coin == coin);

    public Market? FindPair(string pair) => _markets.Find(market => market.Pair.Equals(pair, StringComparison.OrdinalIgnoreCase));

    public Dex? FindDex(string name) => _dexes.Find(dex => dex.Name == name);

    /// <summary>Gives a market the next number on its dex, or on spot.</summary>
    public Market Add(SandboxMarket settings)
    {
        var name = PairName.TryParse(settings.TradingPair)!;
        _markets.Add(name.SpotQuote is { } quote ? Spot(settings, name, quote) : Perpetual(settings, name));
        return _markets[^1];
    }

    private Token BaseToken(SandboxMarket settings, PairName name) => TokenNamed(name.Base, settings.SizeDecimals, Math.Min(FullDecimals, settings.SizeDecimals + 5));

    private Market Spot(SandboxMarket settings, PairName name, string quoteName)
    {
        var index = (uint)SpotMarkets.Count();
        var (baseToken, quote) = (BaseToken(settings, name), TokenNamed(quoteName));
        var coin = baseToken.Name == "PURR" && quote.Name == Usdc ? "PURR/USDC" : $"@{index}";
        return new(settings, Market.FirstSpotAsset + index, coin, _dexes[0], baseToken, quote);
    }

    private Market Perpetual(SandboxMarket settings, PairName name)
    {
        if (FindDex(name.Dex) is not { } dex)
        {
            dex = new(name.Dex, _dexes.Count, TokenNamed(settings.Collateral));
            _dexes.Add(dex);
        }

        var asset = Perpetuals(dex).Count() + (dex.IsFirst ? 0 : FirstBuilderAsset + (AssetsPerDex * dex.Index));
        return new(settings, (uint)asset, dex.IsFirst ? name.Base : $"{dex.Name}:{name.Base}", dex, null, dex.Collateral);
    }

    private Token TokenNamed(string name, int sizeDecimals = 2, int weiDecimals = FullDecimals)
    {
        if (_tokens.Find(token => token.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } known)
        {
            return known;
        }

        _tokens.Add(new(name.ToUpperInvariant(), _tokens.Count, sizeDecimals, weiDecimals));
        return _tokens[^1];
    }
}
