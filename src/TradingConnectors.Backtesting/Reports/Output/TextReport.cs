using System.Text;
using static TradingConnectors.Backtesting.ReportFormat;

namespace TradingConnectors.Backtesting;

/// <summary>A report as lines for a terminal.</summary>
internal static class TextReport
{
    private const int LineWidth = 100;
    private const int LabelWidth = 16;
    private const int MaxMarkets = 12;

    public static string Write(ReportContent content)
    {
        List<string> lines = [content.SyntheticData is null ? content.Title : $"{content.Title}, on SYNTHETIC data", Period(content.Summary), "", .. Figures(content)];
        var traded = content.Markets.Where(market => market.Fills > 0 || market.Profit.Volume > 0).ToList();
        foreach (var market in traded.Take(MaxMarkets))
        {
            lines.AddRange(["", .. Market(content, market, isAlone: traded.Count == 1)]);
        }

        if (traded.Count > MaxMarkets)
        {
            lines.AddRange(["", $"The JSON and the HTML list {Count(traded.Count - MaxMarkets, "more market")}."]);
        }

        if (content.Warnings.Count > 0)
        {
            lines.AddRange(["", "Warnings", .. content.Warnings.SelectMany(warning => Bullet(warning.ToString()))]);
        }

        return string.Join('\n', lines.Select(VisibleText.Escape));
    }

    private static IEnumerable<string> Figures(ReportContent content)
    {
        var summary = content.Summary;
        var capital = summary.Return is { } share ? $"{SignedPercent(share)} of {Money(summary.StartingEquity)} {content.Currency}" : content.HasMarks ? "" : "realized only";
        (string Label, string Value, string Remark)[] rows =
        [
            ("Net profit", SignedMoney(summary.NetProfit), capital),
            ("  trading", SignedMoney(summary.TradingProfit), ""),
            ("  fees", SignedMoney(-summary.Fees), ""),
            ("  funding", SignedMoney(summary.Funding), ""),
            ("Max drawdown", Money(summary.MaxDrawdown), summary.MaxDrawdownShare is { } fall ? Percent(fall) : ""),
            ("Sharpe", Ratio(summary.Sharpe), RatioMethod(content)),
            ("Sortino", Ratio(summary.Sortino), ""),
            ("Fills", Count(summary.Fills), $"from {Count(content.Orders, "order")}"),
            ("Volume", Money(summary.Volume), summary.MakerShare is { } maker ? $"{Percent(maker)} as maker" : ""),
        ];
        var width = rows.Max(row => row.Value.Length);
        return rows.Select(row => $"{row.Label,-LabelWidth}{row.Value.PadLeft(width)}  {row.Remark}".TrimEnd());
    }

    private static IEnumerable<string> Market(ReportContent content, MarketFigures market, bool isAlone)
    {
        var totals = isAlone ? "" : $"net {SignedMoney(MarketFigures.NetProfitOf(market.Profit))}, {Count(market.Fills, "fill")}, ";
        yield return $"{content.NameOf(market)}: {totals}largest position {Amount(market.MaxPosition)}, last {Amount(market.Profit.Position)}";
        foreach (var (role, move) in new (string, Func<Markout, decimal?>)[] { ("maker", markout => markout.Maker), ("taker", markout => markout.Taker) })
        {
            var moves = market.Markouts.Where(markout => move(markout) is not null).Select(markout => $"{BasisPoints(move(markout))} at {Duration(markout.Horizon)}").ToList();
            if (moves.Count > 0)
            {
                yield return $"  move after {role} fills, in bp: {string.Join(", ", moves)}";
            }
        }
    }

    private static IEnumerable<string> Bullet(string text)
    {
        var line = new StringBuilder("-");
        foreach (var word in text.Split(' '))
        {
            if (line.Length > 1 && line.Length + 1 + word.Length > LineWidth)
            {
                yield return line.ToString();
                line.Clear().Append(' ');
            }

            line.Append(' ').Append(word);
        }

        yield return line.ToString();
    }
}
