namespace TradingConnectors.Backtesting;

/// <summary>A format's name, and how to read one file of it.</summary>
internal sealed record FileFormat(string Name, Func<FileReading, IEnumerable<MarketEvent>> Read)
{
    /// <summary>Whether such a file has every market of its exchange.</summary>
    public bool HoldsWholeExchange { get; init; }
}
