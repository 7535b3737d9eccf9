using TradingConnectors.Backtesting.Tests.Running;
using static TradingConnectors.Backtesting.Tests.Reports.Scenes;

namespace TradingConnectors.Backtesting.Tests.Reports;

public sealed class WarningTests
{
    private static readonly string[] OfAnyShortRun = ["FEW_FILLS", "SHORT_PERIOD", "OPEN_POSITION"];

    private static readonly MarketEvent[] Sound = [.. Books(1000, 1000, 1000), Trade(1.5, 1001, 90)];

    private static readonly Dictionary<string, Func<Task<TradingReport>>> Causes = new()
    {
        [""] = () => ReportAsync(Sound, BuyTwo),
        ["NO_TRADES"] = () => ReportAsync(Books(1000, 1000), BuyTwo),
        ["VOLUME_SHARE"] = () => ReportAsync([.. Books(1000, 1000, 1000), Trade(1.5, 1001, 30)], BuyTwo),
        ["GAPS"] = () => ReportAsync([.. Sound, new GapEvent { TradingPair = Pair, ExchangeTime = Origin.AddSeconds(3) }, Book(9, 1000)], BuyTwo),
        ["ZERO_LATENCY"] = () => ReportAsync(Sound, BuyTwo, new SimulatedVenueOptions { EntryLatency = TimeSpan.Zero }),
        ["OLD_BOOKS"] = () => ReportAsync([Book(0, 1000), Book(4, 1000), Trade(5, 1001, 90)], BuyTwo, new SimulatedVenueOptions { EntryLatency = TimeSpan.FromSeconds(2) }),
        ["TRADES_ONLY"] = () => ReportAsync(Enumerable.Range(0, 100).Select(second => Trade(second, 990, 90)), BuyTwo),
        ["NO_FUNDING"] = () => ReportAsync([.. Sound, Book(3_700, 1000)], BuyTwo),
        ["INFERRED_RULE"] = () => ReportAsync(new Backtest(new Source([.. Sound, Trade(1.7, 1001, 1)]) { HasRules = false }, new()), BuyTwo),
        ["DATA_NOTE"] = () => ReportAsync(new Backtest(new Source(Sound, "scene", "A file was left out."), new()), BuyTwo),
        ["FAILED_ORDERS"] = () => ReportAsync(Sound, session =>
        {
            session.Connector.Buy("NONE-USD", 1, 1);
            return BuyTwo(session);
        }),
    };

    public static TheoryData<string> Codes => [.. Causes.Keys];

    [Theory]
    [MemberData(nameof(Codes))]
    public async Task Each_fault_raises_its_warning_and_no_other(string code)
    {
        var report = await Causes[code]();

        Assert.Equal(code, string.Join(' ', report.Codes().Except(OfAnyShortRun)));
        Assert.Equal(OfAnyShortRun, report.Codes().Intersect(OfAnyShortRun));
    }

    [Fact]
    public async Task A_month_of_candles_is_long_enough_but_is_said_to_have_no_book_and_is_marked_out_in_candles()
    {
        var report = await ReportAsync(new Backtest(Runs.Candles(24 * 31), new()), session => Hold(session, () => session.Connector.Buy(Runs.Pair, 1, 110)));

        Assert.Contains("CANDLES_ONLY", report.Codes());
        Assert.DoesNotContain("SHORT_PERIOD", report.Codes());
        Assert.Matches(@"from 30 periods of 1 d(?s).*at 1 h, .* at 2 h, .* at 5 h, .* at 20 h", report.ToString());
    }

    [Fact]
    public async Task A_liquidation_is_the_first_warning_and_is_drawn_apart_from_the_fills()
    {
        var report = await ReportAsync(Books(1000, 1000, 980, 940, 940, 940), BuyTwo, new SimulatedVenueOptions { StartingBalance = 150 });

        Assert.Equal("LIQUIDATED", report.Warnings[0].Code);
        Assert.DoesNotContain("OPEN_POSITION", report.Codes());
        Assert.Equal(1, report.Json().GetProperty("markets")[0].GetProperty("series").GetProperty("liquidations").GetArrayLength());
        Assert.Equal(-report.Summary.NetProfit, report.Summary.MaxDrawdown);
        Assert.Contains("◆ Liquidations", report.ToHtml(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_spot_holding_that_was_never_traded_moves_the_equity_but_not_the_profit()
    {
        var options = new SimulatedVenueOptions { Balances = { ["ETH"] = 3 } };

        var report = await ReportAsync([Book(0, 1000, "ETH/USDC"), Book(1, 990, "ETH/USDC")], session => Hold(session, () => { }), options);

        Assert.Equal((0m, 30m), (report.Summary.NetProfit, report.Summary.MaxDrawdown));
        Assert.Contains("moved by -30.00", Assert.Single(report.Warnings, warning => warning.Code == "HOLDINGS_MOVED").Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Synthetic_data_is_named_as_such_in_every_form()
    {
        var report = await ReportAsync(Runs.OfMinutes(1), session => Hold(session, () => { }));

        Assert.Equal(["SYNTHETIC_DATA", "NO_FILLS"], report.Codes()[..2]);
        Assert.Contains("SYNTHETIC", report.ToString().Split('\n')[0], StringComparison.Ordinal);
        Assert.Contains("<p class=\"banner\">The data is synthetic", report.ToHtml(), StringComparison.Ordinal);
        Assert.True(report.Json().GetProperty("synthetic").GetBoolean());
    }
}
