using System.Globalization;

namespace TradingConnectors.Backtesting;

/// <summary>The table of a <see cref="Sweep{TParameters}"/>.</summary>
/// <typeparam name="TParameters">One set.</typeparam>
public sealed class SweepResult<TParameters>
{
    private readonly bool _hasTestPeriod;

    internal SweepResult(IEnumerable<SweepRow<TParameters>> rows, bool hasTestPeriod)
    {
        Rows = [.. rows.OrderByDescending(row => row.Tuning?.NetProfit)];
        _hasTestPeriod = hasTestPeriod;
    }

    /// <summary>
    /// A row for each set, by the net profit of the tuning period, highest first. The test period has no part in the order. Equal
    /// rows keep the order of the sets, and those without figures come last.
    /// </summary>
    public IReadOnlyList<SweepRow<TParameters>> Rows { get; }

    /// <summary>The rows as a table for a terminal, with each period's net profit, largest drawdown, Sharpe ratio and fills.</summary>
    public override string ToString()
    {
        string[] header = _hasTestPeriod
            ? ["Parameters", "Tuning profit", "Drawdown", "Sharpe", "Fills", "Test profit", "Drawdown", "Sharpe", "Fills"]
            : ["Parameters", "Profit", "Drawdown", "Sharpe", "Fills"];
        List<string[]> lines = [header, .. Rows.Select(CellsOf)];
        var widths = header.Select((_, column) => lines.Max(line => line[column].Length)).ToList();
        string[] errors = ["", .. Rows.Select(row => row.Error is null ? "" : $"  Failed: {VisibleText.Escape(row.Error.Message)}")];
        return string.Join('\n', lines.Select((line, index) => string.Join("  ", line.Select(Pad)) + errors[index]));

        string Pad(string cell, int column) => column == 0 ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
    }

    private static string[] FiguresOf(ReportSummary? period) => period is null
        ? ["-", "-", "-", "-"]
        : [ReportFormat.Money(period.NetProfit), ReportFormat.Money(period.MaxDrawdown), ReportFormat.Ratio(period.Sharpe), ReportFormat.Count(period.Fills)];

    private string[] CellsOf(SweepRow<TParameters> row) =>
        [VisibleText.Escape(Convert.ToString(row.Parameters, CultureInfo.InvariantCulture) ?? ""), .. FiguresOf(row.Tuning), .. _hasTestPeriod ? FiguresOf(row.Test) : []];
}
