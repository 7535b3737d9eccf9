using System.Globalization;
using static TradingConnectors.Backtesting.Tests.Reports.Scenes;

namespace TradingConnectors.Backtesting.Tests.Reports;

public sealed class FigureTests
{
    [Fact]
    public async Task One_purchase_gives_the_figures_of_a_worked_example()
    {
        var funding = new FundingEvent { TradingPair = Pair, ExchangeTime = Origin.AddSeconds(5), Rate = 0.001m, Price = 1000 };
        var options = new SimulatedVenueOptions { TakerFeeRate = 0.001m, StartingBalance = 10_000 };

        var report = await ReportAsync([.. Books(1000, 1004, 990, 990, 990, 990, 990, 990, 990, 990, 1010, 1010), funding], BuyTwo, options);

        // Two at 1,001. The equity falls by 2 x 14 and the funding, and the mid price is 3 and then 9 above the fill.
        Assert.StartsWith(
            """
            Net profit        +14.00  +0.14% of 10,000.00 USDC
              trading         +18.00
              fees             -2.00
              funding          -2.00
            Max drawdown       30.00  0.3%
            Sharpe               n/a  the run is too short
            Sortino              n/a
            Fills                  1  from 1 order
            Volume          2,002.00  0% as maker

            ETH-USD: largest position 2, last 2
              move after taker fills, in bp: +29.97 at 1 s, +89.91 at 10 s
            """,
            report.ToString().Split('\n', 4)[3],
            StringComparison.Ordinal);
        Assert.Equal((13.998m, 18m, 2.002m, -2m), (report.Summary.NetProfit, report.Summary.TradingProfit, report.Summary.Fees, report.Summary.Funding));
        Assert.Equal(Math.Round(30 / 10_003.998m, 12), report.Summary.MaxDrawdownShare);
        Assert.Equal("13.998", report.Json().GetProperty("net_profit").GetString());
    }

    [Fact]
    public async Task A_random_runs_figures_equal_those_worked_out_from_its_events_and_the_connectors_own_profit()
    {
        var random = new Random(7);
        var mids = new decimal[400];
        mids[0] = 1000;
        for (var second = 1; second < mids.Length; second++)
        {
            mids[second] = mids[second - 1] + random.Next(-3, 4);
        }

        List<ConnectorEvent> events = [];
        Connector? connector = null;
        var report = await ReportAsync(new Backtest(new Source(Books(mids)), new SimulatedVenueOptions()) { OnEvent = events.Add }, async session =>
        {
            connector = session.Connector;
            while (true)
            {
                var side = random.Next(2) == 0 ? Side.Buy : Side.Sell;
                connector.Place(new OrderRequest { TradingPair = Pair, Side = side, Amount = random.Next(1, 100) / 100m, Price = MidAt(session.Clock.GetUtcNow()) + random.Next(-3, 4) });
                await Task.Delay(TimeSpan.FromSeconds(2), session.Clock, session.Stopping);
            }
        });

        var fills = events.OfType<OrderFilled>().ToList();
        var times = mids.Select((_, second) => Origin.AddSeconds(second)).Concat(fills.Select(fill => fill.Timestamp)).Order();
        var equity = times.Select(time => fills.Where(fill => fill.Timestamp <= time).Sum(fill => Gain(fill, time) - fill.Fee)).ToList();
        var own = connector!.Profit.Total;
        Assert.Equal(equity[^1], report.Summary.NetProfit);
        Assert.Equal(equity.Select((value, index) => equity.Take(index + 1).Max() - value).Max(), report.Summary.MaxDrawdown);
        Assert.Equal((own.Fees, own.Volume, fills.Count), (report.Summary.Fees, report.Summary.Volume, (int)report.Summary.Fills));
        Assert.Equal(Math.Round(fills.Where(fill => fill.Liquidity == Liquidity.Maker).Sum(fill => fill.Price * fill.Amount) / own.Volume, 12), report.Summary.MakerShare);
        var markouts = report.Json().GetProperty("markets")[0].GetProperty("markouts").EnumerateArray().ToList();
        Assert.Equal([1, 10, 60, 300], markouts.Select(markout => markout.GetProperty("seconds").GetInt32()));
        foreach (var (markout, liquidity) in markouts.SelectMany(markout => Enum.GetValues<Liquidity>().Select(liquidity => (markout, liquidity))))
        {
            var horizon = TimeSpan.FromSeconds(markout.GetProperty("seconds").GetInt32());
            var measured = fills.Where(fill => fill.Liquidity == liquidity && fill.TradedAt + horizon <= report.Summary.End).ToList();
            var expected = measured.Sum(fill => Gain(fill, fill.TradedAt + horizon)) * 10_000 / measured.Sum(fill => fill.Price * fill.Amount);
            Assert.Equal(Math.Round(expected, 12), decimal.Parse(markout.GetProperty(liquidity == Liquidity.Maker ? "maker_bp" : "taker_bp").GetString()!, CultureInfo.InvariantCulture));
        }

        decimal MidAt(DateTimeOffset time) => mids[Math.Min(mids.Length - 1, (int)(time - Origin).TotalSeconds)];

        decimal Gain(OrderFilled fill, DateTimeOffset time) => (fill.Side == Side.Buy ? fill.Amount : -fill.Amount) * (MidAt(time) - fill.Price);
    }

    [Fact]
    public async Task A_hedge_on_a_second_venue_has_its_own_figures_and_cancels_the_drawdown()
    {
        var data = new Source(Books(1000, 1000, 950, 950));
        var backtest = new Backtest { Venues = [Free("near"), Free("far")] };

        var report = await ReportAsync(backtest, session => Hold(session, () =>
        {
            session.Connectors[0].Buy(Pair, 2, 1001);
            session.Connectors[1].Place(new OrderRequest { TradingPair = Pair, Side = Side.Sell, Amount = 2, Price = 999, Tag = "hedge" });
        }));

        var markets = report.Json().GetProperty("markets").EnumerateArray().Select(market => $"{market.GetProperty("venue")} {market.GetProperty("net_profit")}");
        Assert.Equal(["near -102", "far 98"], markets);
        Assert.Equal((-4m, 4m, 200_000m), (report.Summary.NetProfit, report.Summary.MaxDrawdown, report.Summary.StartingEquity));
        Assert.Contains("ETH-USD on far: net +98.00", report.ToString(), StringComparison.Ordinal);
        Assert.Contains("<td>hedge</td>\n<td>ETH-USD on far</td>\n<td>+98.00</td>", report.ToHtml(), StringComparison.Ordinal);

        BacktestVenue Free(string name) => new() { Data = data, Exchange = new SimulatedVenueOptions { Name = name, TakerFeeRate = 0 } };
    }

    [Fact]
    public async Task A_fill_whose_horizon_ends_in_a_gap_is_not_measured_there_and_the_gap_is_shaded()
    {
        var gap = new GapEvent { TradingPair = Pair, ExchangeTime = Origin.AddSeconds(5) };

        var report = await ReportAsync([Book(0, 1000), gap, Book(30, 1011), Book(70, 1011)], BuyTwo);

        var markouts = report.Json().GetProperty("markets")[0].GetProperty("markouts").EnumerateArray();
        Assert.Equal([1, 0, 1, 0], markouts.Select(markout => markout.GetProperty("taker_fills").GetInt32()));
        Assert.Equal([new(Origin, 0), new(Origin.AddSeconds(5), 1), new SeriesPoint(Origin.AddSeconds(30), 0)], report.Content.Markets[0].Gaps);
        Assert.Contains("No data", report.ToHtml(), StringComparison.Ordinal);
    }
}
