namespace TradingConnectors;

/// <summary>The account's profit at one moment, with external fills and liquidations. With a journal it goes on across restarts.</summary>
public sealed class ProfitReport
{
    internal ProfitReport(IReadOnlyList<ProfitSummary> byPair, IReadOnlyList<ProfitSummary> byTag)
    {
        (ByPair, ByTag) = (byPair, byTag);
        Total = ProfitSummary.Sum(byPair, tag: null);
    }

    /// <summary>The sum over all markets. Quote currencies are added at face value.</summary>
    public ProfitSummary Total { get; }

    /// <summary>Each market that has had a position or a fill, in the order of their names.</summary>
    public IReadOnlyList<ProfitSummary> ByPair { get; }

    /// <summary>
    /// Each tag in each market. A tag has a position of its own, so give an entry and its exits the same one. Beyond 1,000 of
    /// these, the one that has gone longest without a fill is added to the untagged figures of its market.
    /// </summary>
    public IReadOnlyList<ProfitSummary> ByTag { get; }

    /// <summary>When counting began, by the exchange's clock; null before the first start.</summary>
    public DateTimeOffset? Since { get; internal init; }

    /// <summary>The number of the last event that it includes.</summary>
    public long Sequence { get; internal init; }

    /// <summary>The figures of one market, in any letter case. They are zero if it has not been traded.</summary>
    public ProfitSummary ForPair(string tradingPair)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        return ByPair.FirstOrDefault(each => each.TradingPair == tradingPair)
            ?? ByPair.FirstOrDefault(each => string.Equals(each.TradingPair, tradingPair, StringComparison.OrdinalIgnoreCase))
            ?? new ProfitSummary { TradingPair = tradingPair, Unrealized = 0 };
    }

    /// <summary>The figures of one tag, summed over its markets. Null stands for untagged orders and external fills.</summary>
    public ProfitSummary ForTag(string? tag) => ProfitSummary.Sum([.. ByTag.Where(each => each.Tag == tag)], tag);
}
