namespace TradingConnectors.Backtesting;

/// <summary>Decides which of the opened files and markets are read, and under which pairs.</summary>
internal sealed class FileSelection
{
    private const int MaxListed = 10;

    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private readonly string _name;
    private readonly MarketFileOptions _options;
    private readonly HashSet<string> _wanted;
    private readonly Dictionary<string, string> _spellings = new(AnyCase);

    public FileSelection(string name, List<MarketFile> opened, MarketFileOptions options, IEnumerable<string> notes)
    {
        _name = name;
        _options = options;
        Notes = [.. notes];
        var all = opened.FindAll(file => file.Markets.Count > 0);
        if (all.Count == 0)
        {
            throw new MarketDataException(name, "there is no market data to read");
        }

        Files = [.. all.Where(IsOfExchange).OrderBy(file => file.Start)];
        _wanted = new HashSet<string>(options.TradingPairs.Count > 0 ? options.TradingPairs : DefaultPairs(), AnyCase);
        Files.RemoveAll(file => !file.HasManyMarkets && !IsWanted(file.Markets[0].TradingPair));
        RefuseMissing(all);
        RefuseRenamingSeveral();
        LearnSpellings();
        RefuseTwoExchanges();
        DropCoarseCandles();
    }

    /// <summary>The files to read, by the time of their first events.</summary>
    public List<MarketFile> Files { get; }

    public List<string> Notes { get; }

    /// <summary>The selected markets of each file, under the pairs that their events get.</summary>
    public IEnumerable<(string Pair, MarketFile File, FileMarket Market)> Markets =>
        from file in Files
        from market in file.Markets
        let pair = Rename(market.TradingPair)
        where pair is not null
        select (pair, file, market);

    /// <summary>The pairs that are known to be in the files, or that were asked for.</summary>
    public IEnumerable<string> Pairs => Markets.Select(entry => entry.Pair).Concat(_wanted.Select(Rename).OfType<string>()).Distinct(AnyCase);

    /// <summary>The pair that a market's events get, or null if they are not wanted.</summary>
    public string? Rename(string pair) => IsWanted(pair) ? _options.TradingPair ?? _spellings.GetValueOrDefault(pair, pair) : null;

    private static IEnumerable<string> PairsOf(IEnumerable<MarketFile> files) =>
        files.SelectMany(file => file.Markets).Select(market => market.TradingPair).Distinct(AnyCase);

    private static string List(IEnumerable<string> names)
    {
        List<string> sorted = [.. names.Order(StringComparer.Ordinal)];
        return string.Join(", ", sorted.Take(MaxListed)) + (sorted.Count > MaxListed ? " and more" : "");
    }

    private bool IsOfExchange(MarketFile file) => _options.Exchange is null || file.Exchange is null || AnyCase.Equals(file.Exchange, _options.Exchange);

    private bool IsWanted(string pair) => _wanted.Count == 0 || _wanted.Contains(pair) || (pair == Symbols.Unnamed && _options.TradingPair is not null);

    // Beside one coin's books, a file with every coin's prices is there for that coin.
    private IEnumerable<string> DefaultPairs() =>
        Files.Exists(file => file.Format.HoldsWholeExchange) ? PairsOf(Files.Where(file => !file.Format.HoldsWholeExchange)) : [];

    private void RefuseMissing(List<MarketFile> all)
    {
        if (!all.Exists(IsOfExchange))
        {
            throw new MarketDataException(_name, $"there is no data from {_options.Exchange}, only from {List(all.Select(file => file.Exchange).OfType<string>().Distinct())}");
        }

        var missing = _wanted.Except(PairsOf(Files), AnyCase).ToList();
        if (missing.Count > 0 && !Files.Exists(file => file.HasManyMarkets))
        {
            throw new MarketDataException(_name, $"there is no data for {List(missing)}, only for {List(PairsOf(all.Where(IsOfExchange)))}");
        }
    }

    private void RefuseRenamingSeveral()
    {
        if (_options.TradingPair is null)
        {
            return;
        }

        var pairs = PairsOf(Files).Where(IsWanted).Union(_wanted, AnyCase).Where(pair => pair != Symbols.Unnamed).ToList();
        if (pairs.Count > 1)
        {
            throw new MarketDataException(_name, $"TradingPair renames one market, but there are {List(pairs)}; select one with TradingPairs");
        }

        // A market that first appears late in a file must not get the same name.
        _wanted.UnionWith(pairs);
    }

    // Tardis writes kPEPE as KPEPE, so the spelling with a small letter is the exchange's. In ordinal order it comes last.
    private void LearnSpellings()
    {
        var recorded = Files.Select(file => file.Recording?.Rule.TradingPair).OfType<string>();
        foreach (var pair in Files.SelectMany(file => file.Markets).Select(market => market.TradingPair).Concat(recorded).Order(StringComparer.Ordinal))
        {
            _spellings[pair] = pair;
        }
    }

    private void RefuseTwoExchanges()
    {
        foreach (var pair in Markets.Where(entry => entry.File.Exchange is not null).GroupBy(entry => entry.Pair, entry => entry.File))
        {
            if (pair.DistinctBy(file => file.Exchange).ToList() is [var one, var other, ..])
            {
                throw new MarketDataException(other.Path, $"this is {pair.Key} on {other.Exchange}, but {one.Path} is that pair on {one.Exchange}; open them apart, or select one with Exchange");
            }
        }
    }

    private void DropCoarseCandles()
    {
        foreach (var pair in Markets.Where(entry => entry.Market.CandleInterval is not null).GroupBy(entry => entry.Pair).ToList())
        {
            var finest = pair.MinBy(entry => entry.Market.CandleInterval);
            foreach (var coarse in pair.Where(entry => entry.Market.CandleInterval > finest.Market.CandleInterval))
            {
                if (coarse.File.HasManyMarkets)
                {
                    throw new MarketDataException(coarse.File.Path, $"its candles for {pair.Key} are longer than those of {finest.File.Path}; open only one interval");
                }

                Files.Remove(coarse.File);
                Notes.Add($"{coarse.File.Path} was left out, because {finest.File.Path} has shorter candles for {pair.Key}.");
            }
        }
    }
}
