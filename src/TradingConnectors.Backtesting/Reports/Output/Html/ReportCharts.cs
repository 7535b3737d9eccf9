using OxyPlot;
using static TradingConnectors.Backtesting.ReportFormat;

namespace TradingConnectors.Backtesting;

/// <summary>Chooses the charts of a page, and writes them with their captions. No user's text goes into a chart itself.</summary>
internal sealed class ReportCharts(ReportContent content, HtmlPage page)
{
    private const int Tall = 230;
    private const int Medium = 170;
    private const int Low = 110;

    // Mid tones, which read on a light and on a dark page. The style has a class of each name for the legends.
    private static readonly Ink Blue = new("blue", OxyColor.Parse("#3b7ddd"));
    private static readonly Ink Red = new("red", OxyColor.Parse("#e0524d"));
    private static readonly Ink Green = new("green", OxyColor.Parse("#17a076"));
    private static readonly Ink Amber = new("amber", OxyColor.Parse("#d9901a"));
    private static readonly Ink Violet = new("violet", OxyColor.Parse("#9a63e0"));
    private static readonly Ink Grey = new("grey", OxyColor.Parse("#7d8796"));

    private int _count;

    public void WriteAccount()
    {
        var summary = content.Summary;
        if (summary.Fills == 0 && content.Equity.Count == 1)
        {
            page.Text("h2", "Equity");
            page.Text("p", "remark", "Nothing was filled, and the equity never changed.");
            return;
        }

        Figure(content.HasMarks ? "Equity" : "Realized profit, after fees and funding", Tall, NewChart().Area(content.Equity, Blue.Color, content.Equity[0].Value));
        Figure("Drawdown", Low, NewChart().Area(Negated(content.Drawdown), Red.Color, baseline: 0));
        Figure(
            "Where the profit came from",
            Medium,
            NewChart().Line(content.Funding, Violet.Color).Line(Negated(content.Fees), Amber.Color).Line(content.TradingProfit, Blue.Color),
            (Blue, $"— Trading {SignedMoney(content.TradingProfit[^1].Value)}"),
            (Amber, $"— Fees {SignedMoney(-content.Fees[^1].Value)}"),
            (Violet, $"— Funding {SignedMoney(content.Funding[^1].Value)}"));
    }

    public void WriteMarket(MarketFigures market)
    {
        var chart = NewChart().Bands(market.Gaps, Amber.Color).Line(market.Price, Grey.Color)
            .Markers(market.Buys, Green.Color, ChartMarker.Up).Markers(market.Sells, Red.Color, ChartMarker.Down).Markers(market.LiquidationPrices, Amber.Color, ChartMarker.Diamond);
        (Ink Ink, string Text, int Points)[] legend =
        [
            (Grey, "— Market", market.Price.Count),
            (Green, "▲ Buys", market.Buys.Count),
            (Red, "▼ Sells", market.Sells.Count),
            (Amber, "◆ Liquidations", market.LiquidationPrices.Count),
            (Amber, "░ No data", market.Gaps.Count(point => point.Value != 0)),
        ];
        var drawn = market.Buys.Count + market.Sells.Count + market.LiquidationPrices.Count;
        var title = market.Fills == 0 ? "Price" : market.Price.Count == 0 ? "Fills" : "Price and fills";
        var thinned = drawn < market.Fills ? $" ({Count(drawn)} of {Count(market.Fills)} drawn)" : "";
        Figure(title + thinned, Tall, chart, [.. legend.Where(entry => entry.Points > 0).Select(entry => (entry.Ink, entry.Text))]);
        if (market.Fills > 0)
        {
            Figure("Position", Low, NewChart().Area(market.Position, Violet.Color, baseline: 0));
        }
    }

    private static SeriesPoint[] Negated(IReadOnlyList<SeriesPoint> points) => [.. points.Select(point => point with { Value = -point.Value })];

    private TimeChart NewChart() => new(content.Summary.Start, content.Summary.End);

    private void Figure(string title, int height, TimeChart chart, params (Ink Ink, string Text)[] legend) => page.Element("figure", () =>
    {
        page.Element("figcaption", () =>
        {
            page.Text("h3", title);
            foreach (var (ink, text) in legend)
            {
                page.Text("span", ink.Name, text);
            }
        });

        // Labels would be unreadable in a wide chart that is shrunk to a phone, so each is drawn twice and the style shows one.
        page.Element("div", "wide", () => page.Markup(chart.ToSvg(width: 1040, height, id: ++_count)));
        page.Element("div", "narrow", () => page.Markup(chart.ToSvg(width: 400, height, id: ++_count)));
    });

    private sealed record Ink(string Name, OxyColor Color);
}
