namespace TradingConnectors.Backtesting;

/// <summary>The selected files as one source.</summary>
internal sealed class FileSource(string name, FileSelection selection, MarketFileOptions options) : MarketDataSource
{
    private const int SampledEventsPerMarket = 1_000;

    public override string Name => name;

    public override IReadOnlyList<TradingRule> TradingRules { get; } =
    [
        .. selection.Markets.Where(entry => entry.File.Recording is not null)
            .DistinctBy(entry => entry.Pair)
            .Select(entry => entry.File.Recording!.Rule with { TradingPair = entry.Pair }),
    ];

    public override IReadOnlyList<string> Notes { get; } = [.. selection.Notes, .. FileNotes.Of(selection, options)];

    public override IEnumerable<MarketEvent> Read() => FileMerge.Read(selection.Files, selection.Rename, options.MaxSilence);

    // A market may begin long after the others, so those not yet sampled are read again without the rest.
    private protected override IEnumerable<MarketDescription> FindMarkets()
    {
        var wanted = selection.Pairs.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var files = selection.Markets.ToLookup(entry => entry.Pair, StringComparer.OrdinalIgnoreCase);
        while (wanted.Count > 0)
        {
            var samples = MarketSample.Of(ReadOnly(wanted).Take(Math.Min(wanted.Count * SampledEventsPerMarket, MarketSample.MaxEvents)));
            if (samples.Count == 0)
            {
                yield break;
            }

            foreach (var sample in samples.Exists(sample => sample.IsFull) ? samples.FindAll(sample => sample.IsFull) : samples)
            {
                wanted.Remove(sample.TradingPair);
                yield return Complete(sample.Describe(TradingRules), [.. files[sample.TradingPair].Select(entry => (entry.File, entry.Market))]);
            }
        }
    }

    private static MarketDescription Complete(MarketDescription sampled, List<(MarketFile File, FileMarket Market)> files) => sampled with
    {
        Exchange = files.Select(entry => entry.File.Exchange).FirstOrDefault(exchange => exchange is not null),
        HasBooks = sampled.HasBooks || files.Exists(entry => entry.Market.Channels.Overlaps([Channel.Books, Channel.Quotes])),
        HasTrades = sampled.HasTrades || files.Exists(entry => entry.Market.Channels.Contains(Channel.Trades)),
        CandleInterval = sampled.CandleInterval ?? files.Min(entry => entry.Market.CandleInterval),
    };

    private IEnumerable<MarketEvent> ReadOnly(HashSet<string> pairs)
    {
        string? Rename(string pair) => selection.Rename(pair) is { } renamed && pairs.Contains(renamed) ? renamed : null;

        var files = selection.Files.FindAll(file => file.HasManyMarkets || Rename(file.Markets[0].TradingPair) is not null);
        return FileMerge.Read(files, Rename, options.MaxSilence);
    }
}
