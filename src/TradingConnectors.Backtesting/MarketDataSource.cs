namespace TradingConnectors.Backtesting;

/// <summary>Market data to run a backtest on. Derive from it to read a format of your own.</summary>
public abstract class MarketDataSource
{
    /// <summary>How messages and reports name it, such as by its path.</summary>
    public abstract string Name { get; }

    /// <summary>The trading rules that came with the data. Those of any other pair are inferred from its prices and amounts.</summary>
    public virtual IReadOnlyList<TradingRule> TradingRules => [];

    /// <summary>
    /// Reads the events from the start, in the order of their receive times, without holding them all in memory. It may be called
    /// any number of times, also on several threads at once, and gives the same events each time.
    /// </summary>
    public abstract IEnumerable<MarketEvent> Read();
}
