using TradingConnectors.Backtesting;

namespace Snippets;

internal static class ReportManual
{
    public static async Task ShowAsync(BacktestResult result)
    {
        TradingReport report = result.Report;
        Console.WriteLine(report);
        await File.WriteAllTextAsync("report.html", report.ToHtml());
    }
}
