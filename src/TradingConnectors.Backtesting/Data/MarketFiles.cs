namespace TradingConnectors.Backtesting;

/// <summary>Reads market data from files in the formats of Tardis, Hyperliquid, hftbacktest, Binance and freqtrade, and from plain candles.</summary>
public static class MarketFiles
{
    /// <summary>Opens files and folders with the default options.</summary>
    /// <exception cref="MarketDataException">A file cannot be read, or the files hold no events.</exception>
    public static MarketDataSource Open(params IEnumerable<string> paths) => Open(paths, new MarketFileOptions());

    /// <summary>
    /// Opens files, and folders with all below them, as one source that merges them by time. Each file is recognised by its content,
    /// and may be plain, gzip, zip or LZ4. Only the start of each is read here, so <see cref="MarketDataSource.Read"/> can still
    /// throw <see cref="MarketDataException"/>. No file stays open between reads.
    /// </summary>
    /// <exception cref="MarketDataException">A file cannot be read, or the files hold no events.</exception>
    public static MarketDataSource Open(IEnumerable<string> paths, MarketFileOptions options)
    {
        ArgumentNullException.ThrowIfNull(paths);
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        string[] given = [.. paths];
        if (given.Length == 0 || Array.Exists(given, string.IsNullOrWhiteSpace))
        {
            throw new ArgumentException("Give at least one path, and none that is blank.", nameof(paths));
        }

        var finder = new FileFinder(options);
        List<MarketFile> files = [.. finder.Find(given).Select(finder.Open).OfType<MarketFile>()];
        var name = given.Length <= 3 ? string.Join(", ", given) : FormattableString.Invariant($"{given[0]} and {given.Length - 1} more");
        return new FileSource(name, new FileSelection(name, files, options, finder.Notes), options);
    }
}
