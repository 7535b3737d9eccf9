namespace TradingConnectors.Backtesting;

/// <summary>Makes the report of a live bot from its journal, reading the events once and keeping none.</summary>
internal static class JournalReport
{
    /// <summary>The totals are the journal's own, which include the events that it has dropped. Null if there are no events.</summary>
    public static TradingReport? Create(string title, IEnumerable<ConnectorEvent> events, ProfitReport profit)
    {
        RunTrack? run = null;
        var venue = "";
        var firstSequence = 0L;
        var now = DateTimeOffset.MinValue;
        foreach (var raised in events)
        {
            // A live clock can be set back.
            now = Timeline.Later(now, raised.Timestamp);
            if (run is null)
            {
                run = new RunTrack(now, startingEquity: null);
                venue = raised.ConnectorName;
                firstSequence = raised.Sequence;
            }

            run.Add(venue, raised);
            run.SetEquity(now, run.NetProfit);
        }

        if (run is null)
        {
            return null;
        }

        var content = run.Finish(title, now, [(venue, profit)]);
        return new TradingReport(content with { Warnings = [.. Limits(content, firstSequence), .. RunWarnings.Of(content)] });
    }

    private static IEnumerable<ReportWarning> Limits(ReportContent content, long firstSequence)
    {
        yield return new("NO_MARKS", "A journal has no market prices and no starting equity. The profit, the drawdown and the ratios count only what was realized, "
            + "so they leave out what open positions gained or lost, and understate the risk. The price move after fills cannot be measured.");

        var uncharted = content.Summary.NetProfit - content.Equity[^1].Value;
        if (firstSequence > 1)
        {
            yield return new("EVENTS_MISSING", $"The journal has dropped its first {ReportFormat.Count(firstSequence - 1, "event")}. The totals of profit and volume are the journal's own, "
                + "and can go back further than the charts, the counts, the drawdown and the ratios.");
        }
        else if (ReportFormat.IsVisibleMoney(uncharted))
        {
            yield return new("EVENTS_MISSING", $"The charts leave out {ReportFormat.SignedMoney(uncharted)} of the net profit, because a position was open before the first event, or changed without a fill.");
        }
    }
}
