using static TradingConnectors.Backtesting.ReportFormat;

namespace TradingConnectors.Backtesting;

/// <summary>A report as one page that loads nothing.</summary>
internal sealed class HtmlReport
{
    private const int MaxTags = 20;
    private const int MaxChartedMarkets = 12;

    private static readonly string[] ProfitHeadings = ["Net profit", "Realized", "Unrealized", "Fees", "Funding", "Volume"];

    private readonly ReportContent _content;
    private readonly HtmlPage _page = new();
    private readonly ReportCharts _charts;

    private HtmlReport(ReportContent content)
    {
        _content = content;
        _charts = new ReportCharts(content, _page);
    }

    public static string Write(ReportContent content)
    {
        var report = new HtmlReport(content);
        report.WriteDocument();
        return report._page.ToString();
    }

    private static string[] ProfitCells(ProfitSummary profit) =>
    [
        SignedMoney(MarketFigures.NetProfitOf(profit)), SignedMoney(profit.Realized), SignedMoney(profit.Unrealized), SignedMoney(-profit.Fees), SignedMoney(profit.Funding), Money(profit.Volume),
    ];

    private void WriteDocument()
    {
        _page.Markup("""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            """.ReplaceLineEndings("\n"));
        _page.Text("title", _content.Title);
        _page.Markup($"<style>\n{ReportStyle.Css}\n</style>");
        _page.Element("main", () =>
        {
            _page.Element("header", WriteHeader);
            _page.Element("section", "tiles", WriteTiles);
            WriteWarnings();
            _page.Element("section", "card", _charts.WriteAccount);
            WriteMarkets();
            _page.Element("section", "card", WriteTables);
            _page.Element("section", "card method", WriteMethod);
        });
        _page.Markup("</html>");
    }

    private void WriteHeader()
    {
        _page.Text("h1", _content.Title);
        _page.Text("p", Period(_content.Summary));
        if (_content.SyntheticData is { } synthetic)
        {
            _page.Text("p", "banner", synthetic.Message);
        }
    }

    private void WriteTiles()
    {
        var summary = _content.Summary;
        var capital = summary.Return is { } share ? $"{SignedPercent(share)} of {Money(summary.StartingEquity)}" : _content.HasMarks ? "after fees and funding" : "realized only";
        Tile(_content.Currency is { } currency ? $"Net profit, {currency}" : "Net profit", SignedMoney(summary.NetProfit), capital, summary.NetProfit > 0 ? "gain" : summary.NetProfit < 0 ? "loss" : null);
        Tile("Max drawdown", Money(summary.MaxDrawdown), summary.MaxDrawdownShare is { } fall ? $"{Percent(fall)} of the peak" : "from the peak");
        Tile("Sharpe", Ratio(summary.Sharpe), RatioMethod(_content));
        Tile("Sortino", Ratio(summary.Sortino), _content.Periods is null ? RatioMethod(_content) : summary.Sortino is null ? "no period had a loss" : "the same, with losses as the only risk");
        Tile("Fills", Count(summary.Fills), $"from {Count(_content.Orders, "order")}");
        Tile("Maker share", Percent(summary.MakerShare), $"of a volume of {Money(summary.Volume)}");
    }

    private void Tile(string label, string value, string remark, string? valueClass = null) => _page.Element("div", "card", () =>
    {
        _page.Text("span", label);
        _page.Text("strong", valueClass, value);
        _page.Text("small", remark);
    });

    private void WriteWarnings()
    {
        var warnings = _content.Warnings.Where(warning => warning != _content.SyntheticData).ToList();
        if (warnings.Count == 0)
        {
            return;
        }

        _page.Element("section", "card warnings", () =>
        {
            _page.Text("h2", "Before you trust this result");
            _page.Element("ul", () =>
            {
                foreach (var warning in warnings)
                {
                    _page.Text("li", warning.Code == RunWarnings.LiquidatedCode ? "loss" : null, warning.Message);
                }
            });
        });
    }

    private void WriteMarkets()
    {
        var traded = _content.Markets.Where(market => market.Fills > 0).ToList();
        var shown = traded.Count > 0 ? traded : [.. _content.Markets.Where(market => market.Price.Count > 0)];
        foreach (var market in shown.Take(MaxChartedMarkets))
        {
            _page.Element("section", "card", () =>
            {
                _page.Text("h2", _content.NameOf(market));
                _charts.WriteMarket(market);
                WriteMarkouts(market);
            });
        }

        if (shown.Count > MaxChartedMarkets)
        {
            _page.Text("p", "remark", $"Only the {MaxChartedMarkets} markets with the most volume have charts.");
        }
    }

    private void WriteMarkouts(MarketFigures market)
    {
        if (market.Fills == 0 || market.Markouts.Count == 0)
        {
            return;
        }

        _page.Text("h3", "Price move after our fills");
        List<string[]> rows = [];
        if (market.Markouts.Any(markout => markout.MakerFills > 0))
        {
            rows.Add(["Maker", .. market.Markouts.Select(markout => BasisPoints(markout.Maker))]);
        }

        if (market.Markouts.Any(markout => markout.TakerFills > 0))
        {
            rows.Add(["Taker", .. market.Markouts.Select(markout => BasisPoints(markout.Taker))]);
        }

        if (rows.Count == 0)
        {
            _page.Text("p", "remark", "The data has no price long enough after any fill.");
            return;
        }

        _page.Text("p", "remark", "In basis points from the fill's price to the later mid price, before fees. Negative means that the price went against us.");
        _page.Element("div", "markouts", () => _page.Table(["Fills", .. market.Markouts.Select(markout => Duration(markout.Horizon))], rows));
    }

    private void WriteTables()
    {
        _page.Text("h2", "By market");
        if (_content.Markets.Count == 0)
        {
            _page.Text("p", "remark", "No market was traded.");
            return;
        }

        _page.Table(
            ["Market", .. ProfitHeadings, "Fills", "Maker share", "Largest position", "Last position"],
            _content.Markets.Select(market => (string[])
                [_content.NameOf(market), .. ProfitCells(market.Profit), Count(market.Fills), Percent(market.MakerShare), Amount(market.MaxPosition), Amount(market.Profit.Position)]));
        if (_content.Tags.Count == 0)
        {
            return;
        }

        _page.Text("h2", "By tag");
        _page.Table(
            ["Tag", "Market", .. ProfitHeadings],
            _content.Tags.Take(MaxTags).Select(tag => (string[])[tag.Profit.Tag ?? "(untagged)", _content.NameOf(tag.Venue, tag.Profit.TradingPair), .. ProfitCells(tag.Profit)]));
        if (_content.Tags.Count > MaxTags)
        {
            _page.Text("p", "remark", $"These are the {MaxTags} with the most volume, of {Count(_content.Tags.Count)}.");
        }
    }

    private void WriteMethod()
    {
        _page.Text("h2", "How this was worked out");
        var equity = _content.HasMarks
            ? "Equity is the value of the accounts at mark prices. Where the data has none, the last trade, close or mid price stands in."
            : "Equity is the realized profit, less fees, plus funding, counted from zero.";
        var ratios = _content.Periods is { } periods
            ? $"The run is cut into {Count(periods.Count)} periods of {Duration(periods.Length)}. Sharpe is the mean change of the equity in a period, over the standard deviation of those changes. "
                + $"Sortino divides by the root mean square of the losses instead. Both are scaled to a year of 365 days by a factor of {Ratio(periods.YearFactor)}, with no risk-free rate."
            : "The run is too short for a Sharpe or Sortino ratio.";
        string[] paragraphs =
        [
            .. _content.Setup,
            $"{equity} The drawdown is its fall from the highest value before.",
            ratios,
            "Times are UTC. A long series is thinned for drawing and keeps its peaks and troughs. The figures are taken from all of it.",
        ];
        foreach (var paragraph in paragraphs)
        {
            _page.Text("p", paragraph);
        }
    }
}
