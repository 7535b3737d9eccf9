namespace TradingConnectors.Backtesting;

/// <summary>Market data to run a backtest on. <see cref="MarketFiles"/> reads files; derive from this class to read a format of your own.</summary>
public abstract class MarketDataSource
{
    private IReadOnlyList<MarketDescription>? _markets;

    /// <summary>How messages and reports name it, such as by its path.</summary>
    public abstract string Name { get; }

    /// <summary>The trading rules that came with the data. Those of any other pair are inferred from its prices and amounts.</summary>
    public virtual IReadOnlyList<TradingRule> TradingRules => [];

    /// <summary>Sentences that whoever reads the results should see, such as which files were left out.</summary>
    public virtual IReadOnlyList<string> Notes => [];

    /// <summary>
    /// One source with the events of all, by receive time. Those of equal times keep the order of the sources, and a repeated trade
    /// is dropped. Reading it throws <see cref="MarketDataException"/> if a source's receive times step back.
    /// </summary>
    public static MarketDataSource Merge(params IEnumerable<MarketDataSource> sources)
    {
        ArgumentNullException.ThrowIfNull(sources);
        MarketDataSource[] parts = [.. sources];
        if (parts.Length == 0 || Array.Exists(parts, part => part is null))
        {
            throw new ArgumentException("Give at least one source, and none that is null.", nameof(sources));
        }

        return new MergedSource(parts);
    }

    /// <summary>
    /// Reads the events from the start, in the order of their receive times, without holding them all in memory. It may be called
    /// any number of times, also on several threads at once, and gives the same events each time.
    /// </summary>
    public abstract IEnumerable<MarketEvent> Read();

    /// <summary>
    /// The markets in the data, earliest first, each with its trading rule. A rule that was not given is inferred from the market's
    /// first 100 books, quotes, trades or candles, so later data never changes it. In a source of your own, a market is found if it
    /// appears within the first 100,000 events.
    /// </summary>
    public IReadOnlyList<MarketDescription> DescribeMarkets() => _markets ??= [.. FindMarkets().OrderBy(market => market.Start)];

    private protected virtual IEnumerable<MarketDescription> FindMarkets() =>
        MarketSample.Of(Read().Take(MarketSample.MaxEvents)).Select(sample => sample.Describe(TradingRules));
}
