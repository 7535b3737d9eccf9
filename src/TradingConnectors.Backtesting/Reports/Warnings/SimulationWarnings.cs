using static TradingConnectors.Backtesting.ReportFormat;

namespace TradingConnectors.Backtesting;

/// <summary>The warnings about a backtest's data and settings: where its fills may differ from those of a real exchange.</summary>
internal static class SimulationWarnings
{
    public const string SyntheticCode = "SYNTHETIC_DATA";

    private const string SyntheticNote = "The data is synthetic";
    private const decimal MaxVolumeShare = 0.05m;

    private static readonly TimeSpan MaxMeanBookAge = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxBookAge = TimeSpan.FromSeconds(5);

    public static IEnumerable<ReportWarning> OfSyntheticData(IReadOnlyList<RecordedVenue> venues) =>
        Notes(venues).Where(IsSynthetic).Take(1).Select(note => new ReportWarning(SyntheticCode, note));

    public static IEnumerable<ReportWarning> Of(ReportContent content, IReadOnlyList<RecordedVenue> venues) =>
    [
        .. venues.SelectMany(venue => OfVenue(content, venue)),
        .. Holdings(content),
        .. Notes(venues).Where(note => !IsSynthetic(note)).Select(note => new ReportWarning("DATA_NOTE", note)),
    ];

    private static IEnumerable<string> Notes(IReadOnlyList<RecordedVenue> venues) => venues.SelectMany(venue => venue.Data.Notes).Distinct();

    private static bool IsSynthetic(string note) => note.StartsWith(SyntheticNote, StringComparison.Ordinal);

    private static List<ReportWarning> OfVenue(ReportContent content, RecordedVenue venue)
    {
        List<ReportWarning> warnings = [];
        if (venue.Exchange.Options.EntryLatency == TimeSpan.Zero)
        {
            warnings.Add(new("ZERO_LATENCY", $"Orders reach {venue.Name} without latency, so they take prices and dodge trades that no real order could."));
        }

        // A market that was not traded matters only if none was: its data may be the reason.
        foreach (var market in content.Markets.Where(market => market.Venue == venue.Name && (market.Fills > 0 || content.Summary.Fills == 0)))
        {
            var name = content.NameOf(market);
            var statistics = venue.Exchange.Markets.Get(market.TradingPair).Statistics;
            warnings.AddRange(OfData(name, statistics, content.Summary));
            warnings.AddRange(OfFillModel(name, statistics));
            warnings.AddRange(OfFills(name, statistics));
            if (statistics.FundingEvents == 0 && !SpotPairs.IsSpot(market.TradingPair) && market.Fills > 0 && content.Summary.End - content.Summary.Start >= TimeSpan.FromHours(1))
            {
                warnings.Add(new("NO_FUNDING", $"The data of {name} has no funding rates, so no funding was paid or received."));
            }

            if (venue.Data.DescribeMarkets().FirstOrDefault(each => each.TradingPair == market.TradingPair) is { IsRuleInferred: true } description)
            {
                warnings.Add(new("INFERRED_RULE", $"{description} The exchange's own rules may refuse some of these orders."));
            }
        }

        return warnings;
    }

    private static IEnumerable<ReportWarning> OfData(string name, MarketStatistics statistics, ReportSummary summary)
    {
        if (statistics.Gaps > 0)
        {
            var share = Percent(Shares.Of(statistics.GapTime.Ticks, (summary.End - summary.Start).Ticks));
            var rejected = statistics.OrdersWithoutBook > 0 ? $" The exchange rejected {Count(statistics.OrdersWithoutBook, "order")} for lack of a book." : "";
            yield return new("GAPS", $"The data of {name} has {Count(statistics.Gaps, "gap")}, of {Duration(statistics.GapTime)} in all ({share} of the run). Nothing fills and no stop fires in a gap.{rejected}");
        }

        if (statistics.LateEvents > 0)
        {
            yield return new("LATE_EVENTS", $"The data of {name} has {Count(statistics.LateEvents, "event")} that took over {Duration(LookAheadReader.MaxFeedDelay)} to arrive. Such an event is matched late.");
        }
    }

    private static IEnumerable<ReportWarning> OfFillModel(string name, MarketStatistics statistics)
    {
        const string CautiousRules = "The cautious rules were used: a taker pays a fixed slippage, and a resting order fills only when the price goes through it. They cannot judge a market maker.";
        var models = statistics.FillModels;
        if (models.HasFlag(FillModels.Candles))
        {
            yield return new("CANDLES_ONLY", $"The fills of {name} come from candles, without a book. {CautiousRules}");
        }

        if (models.HasFlag(FillModels.Trades))
        {
            yield return new("TRADES_ONLY", $"The fills of {name} come from trades, without a book. {CautiousRules}");
        }

        if (models.HasFlag(FillModels.Quotes) && !models.HasFlag(FillModels.Book))
        {
            yield return new("QUOTES_ONLY", $"The data of {name} has only the best bid and ask. A taker gets no more than their size, and the queue at any other price is unknown.");
        }

        if ((models & (FillModels.Book | FillModels.Quotes)) != FillModels.None && statistics.Trades == 0)
        {
            yield return new("NO_TRADES", $"The data of {name} has no trades, so a resting order fills only when the book moves through it. Those are a maker's worst fills.");
        }
    }

    private static IEnumerable<ReportWarning> OfFills(string name, MarketStatistics statistics)
    {
        if (Shares.Of(statistics.OwnVolume, statistics.MarketVolume) is > MaxVolumeShare and var share)
        {
            yield return new("VOLUME_SHARE", $"The fills of {name} are {Percent(share)} of its recorded volume. A real market would have reacted to that much, and recorded data cannot.");
        }

        if (statistics.MeanBookAge > MaxMeanBookAge || statistics.MaxBookAge > MaxBookAge)
        {
            yield return new("OLD_BOOKS", $"At the taker fills of {name}, the book was {Duration(statistics.MeanBookAge)} old on average, and {Duration(statistics.MaxBookAge)} at most. "
                + "Those prices may already have been gone. Data with quotes is fresher.");
        }
    }

    private static IEnumerable<ReportWarning> Holdings(ReportContent content)
    {
        var unexplained = content.Equity[^1].Value - content.Equity[0].Value - content.Summary.NetProfit;
        if (IsVisibleMoney(unexplained))
        {
            yield return new("HOLDINGS_MOVED", $"The equity moved by {SignedMoney(unexplained)} beyond the net profit, because assets other than the collateral changed in value. The drawdown and the ratios include that.");
        }
    }
}
