namespace TradingConnectors.Backtesting;

/// <summary>A file in a merge.</summary>
internal sealed class FileFeed(MarketFile file, Func<string, string?> rename) : Feed(file.Path, file.Start, file.Read(rename))
{
    public MarketFile File => file;

    public int Depth { get; } = file.Markets.Select(market => market.Depth).DefaultIfEmpty().Max();

    public bool HasDeltas { get; } = file.Markets.Any(market => market.HasDeltas);

    public TimeSpan BookSpacing { get; } = file.Markets.Select(market => market.BookSpacing).DefaultIfEmpty().Max();

    /// <summary>Whether another file has already supplied some of its events.</summary>
    public bool HasOverlapped { get; set; }
}
