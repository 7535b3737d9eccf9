namespace TradingConnectors.Backtesting;

/// <summary>Says what was assumed about the selected files.</summary>
internal static class FileNotes
{
    private static readonly string[] ExchangesWithContracts = ["bitmex", "deribit", "huobi-dm", "binance-delivery", "okex-swap", "okex-futures", "gate-io-futures", "kucoin-futures"];

    public static IEnumerable<string> Of(FileSelection selection, MarketFileOptions options)
    {
        var markets = selection.Markets.ToList();
        foreach (var (pair, file, _) in markets.Where(entry => entry.File.IsPairFromName && options.TradingPair is null).DistinctBy(entry => entry.Pair))
        {
            yield return pair == Symbols.Unnamed
                ? $"Neither the content nor the name of {file.Path} gives its market, so it is read as {pair}."
                : $"{file.Path} is read as {pair}, going by its name.";
        }

        foreach (var (pair, file, _) in markets.Where(entry => CountsContracts(entry.File.Exchange)).DistinctBy(entry => entry.Pair))
        {
            yield return $"The amounts of {pair} are read as the base asset, but {file.Exchange} may count them in contracts or dollars.";
        }

        var channels = markets.SelectMany(entry => entry.Market.Channels.Order().Select(channel => (entry.Pair, Channel: channel, entry.File)));
        foreach (var files in channels.GroupBy(entry => (entry.Pair, entry.Channel), entry => entry.File))
        {
            if (files.Zip(files.Skip(1)).FirstOrDefault(two => two.Second.Start < two.First.HeadEnd) is ({ } one, { } other))
            {
                yield return $"{one.Path} and {other.Path} both hold {files.Key.Channel.ToString().ToLowerInvariant()} of {files.Key.Pair} for the same time, so only one is used there.";
            }
        }
    }

    private static bool CountsContracts(string? exchange) =>
        exchange is not null && Array.Exists(ExchangesWithContracts, name => exchange.StartsWith(name, StringComparison.Ordinal));
}
