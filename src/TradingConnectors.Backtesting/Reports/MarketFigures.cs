namespace TradingConnectors.Backtesting;

/// <summary>What a report shows of one market on one venue.</summary>
internal sealed record MarketFigures
{
    public required string Venue { get; init; }

    public required string TradingPair { get; init; }

    public required ProfitSummary Profit { get; init; }

    public required long Fills { get; init; }

    public required long Liquidations { get; init; }

    public required decimal? MakerShare { get; init; }

    /// <summary>The largest position, long or short, as a positive amount.</summary>
    public required decimal MaxPosition { get; init; }

    /// <summary>One for each horizon; empty if there are no prices.</summary>
    public required IReadOnlyList<Markout> Markouts { get; init; }

    public required IReadOnlyList<SeriesPoint> Price { get; init; }

    /// <summary>One from each time at which the price was lost, and zero from each at which it was there again.</summary>
    public required IReadOnlyList<SeriesPoint> Gaps { get; init; }

    public required IReadOnlyList<SeriesPoint> Position { get; init; }

    public required IReadOnlyList<SeriesPoint> Buys { get; init; }

    public required IReadOnlyList<SeriesPoint> Sells { get; init; }

    public required IReadOnlyList<SeriesPoint> LiquidationPrices { get; init; }

    /// <summary>The profit before fees and funding, with that of the open position if it is known.</summary>
    public static decimal TradingProfitOf(ProfitSummary profit) => Decimals.Trim(profit.Realized + profit.Unrealized.GetValueOrDefault());

    public static decimal NetProfitOf(ProfitSummary profit) => Decimals.Trim(TradingProfitOf(profit) - profit.Fees + profit.Funding);
}
