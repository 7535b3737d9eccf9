namespace TradingConnectors.Backtesting;

/// <summary>All that a report shows. It is plain data, and refers to nothing of the run.</summary>
internal sealed record ReportContent
{
    public required string Title { get; init; }

    /// <summary>False for a journal, whose equity is only the realized profit, counted from zero.</summary>
    public bool HasMarks => Summary.StartingEquity is not null;

    /// <summary>The unit of all money; null if it is not known, or there are several.</summary>
    public string? Currency { get; init; }

    /// <summary>A sentence for each venue, with its data and settings.</summary>
    public IReadOnlyList<string> Setup { get; init; } = [];

    public required ReportSummary Summary { get; init; }

    public IReadOnlyList<ReportWarning> Warnings { get; init; } = [];

    public ReportWarning? SyntheticData => Warnings.FirstOrDefault(warning => warning.Code == SimulationWarnings.SyntheticCode);

    /// <summary>The periods that Sharpe and Sortino are taken over; null if the run is too short for any.</summary>
    public required RatioPeriods? Periods { get; init; }

    public required long Orders { get; init; }

    public required IReadOnlyDictionary<EndReason, long> FailedOrders { get; init; }

    /// <summary>The markets, those with the most volume first.</summary>
    public required IReadOnlyList<MarketFigures> Markets { get; init; }

    /// <summary>The profit of each tag in each market, those with the most volume first. Empty if no tag was used.</summary>
    public required IReadOnlyList<(string Venue, ProfitSummary Profit)> Tags { get; init; }

    public required IReadOnlyList<SeriesPoint> Equity { get; init; }

    public required IReadOnlyList<SeriesPoint> Drawdown { get; init; }

    public required IReadOnlyList<SeriesPoint> TradingProfit { get; init; }

    public required IReadOnlyList<SeriesPoint> Fees { get; init; }

    public required IReadOnlyList<SeriesPoint> Funding { get; init; }

    /// <summary>A market's pair, with its venue if the run has several.</summary>
    public string NameOf(string venue, string? tradingPair) => Markets.All(market => market.Venue == venue) ? $"{tradingPair}" : $"{tradingPair} on {venue}";

    public string NameOf(MarketFigures market) => NameOf(market.Venue, market.TradingPair);
}
