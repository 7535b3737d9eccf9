using System.Globalization;
using System.Text.RegularExpressions;
using static TradingConnectors.Backtesting.Tests.Reports.Scenes;

namespace TradingConnectors.Backtesting.Tests.Reports;

public sealed partial class OutputTests
{
    [Fact]
    public async Task Two_runs_give_the_same_bytes_in_any_culture()
    {
        var first = await ReportAsync(Books(1000, 1004, 990), BuyTwo);
        var expected = (first.ToString(), first.ToJson(), first.ToHtml());
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NegativeSign = "~";
        culture.DateTimeFormat.TimeSeparator = ".";
        CultureInfo.CurrentCulture = culture;

        var second = await ReportAsync(Books(1000, 1004, 990), BuyTwo);

        Assert.Equal(expected, (second.ToString(), second.ToJson(), second.ToHtml()));
    }

    [Fact]
    public async Task The_page_loads_nothing_and_each_chart_has_ids_of_its_own()
    {
        var html = (await ReportAsync(Books(1000, 1004, 990), BuyTwo)).ToHtml();

        var ids = Ids().Matches(html).Select(match => match.Groups[1].Value).ToList();
        Assert.DoesNotMatch(@"<script|<link|<img|src=|href=|@import|url\([^#]|://|NaN|Infinity", html);
        Assert.Equal(10, html.Split("<svg").Length - 1);
        Assert.Distinct(ids);
        Assert.Equal(ids, References().Matches(html).Select(match => match.Groups[1].Value).Distinct());
    }

    [Fact]
    public async Task Names_tags_paths_and_notes_stay_text()
    {
        const string Hostile = "</title><script>x\u001b[2J\u202e\nforged";
        const string OddPair = "<script>-USD";
        var data = new Source([Book(0, 1000, OddPair), Book(1, 1000, OddPair)], Hostile, Hostile);
        var order = new OrderRequest { TradingPair = OddPair, Side = Side.Buy, Amount = 1, Price = 1001, Tag = Hostile };

        var report = await ReportAsync(new Backtest(data, new SimulatedVenueOptions { Name = "<script>" }), session => Hold(session, () => session.Connector.Place(order)));

        Assert.DoesNotMatch("<script|\u001b|\u202e", report.ToHtml());
        Assert.Contains(@"<td>&lt;/title&gt;&lt;script&gt;x\u001b[2J\u202e\u000aforged</td>", report.ToHtml(), StringComparison.Ordinal);
        Assert.DoesNotMatch("\u001b|\u202e|\nforged", report.ToString());
        Assert.Equal(Hostile, report.Json().GetProperty("tags")[0].GetProperty("tag").GetString());
    }

    [Fact]
    public async Task A_run_that_ends_at_once_without_a_fill_still_has_a_page_with_its_price()
    {
        var report = await ReportAsync(Books(1000, 1000), _ => Task.CompletedTask);

        Assert.Equal(report.Summary.Start, report.Summary.End);
        Assert.Null(report.Summary.MakerShare);
        Assert.Contains("No order was placed", report.ToString(), StringComparison.Ordinal);
        Assert.Matches(@"(?s)the equity never changed.*<h3>Price</h3>.*>1,000</text>", report.ToHtml());
    }

    [Theory]
    [InlineData("1234567.891", "+1,234,567.89")]
    [InlineData("-0.5", "-0.50")]
    [InlineData("0.000123456", "+0.000123")]
    [InlineData("-0.000000001", "0.00")]
    public void Money_keeps_enough_digits_to_be_seen(string value, string shown) =>
        Assert.Equal(shown, ReportFormat.SignedMoney(decimal.Parse(value, CultureInfo.InvariantCulture)));

    [GeneratedRegex(" id=\"([^\"]+)\"")]
    private static partial Regex Ids();

    [GeneratedRegex(@"url\(#([^)]+)\)")]
    private static partial Regex References();
}
