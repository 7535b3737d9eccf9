using TradingConnectors.Backtesting.Tests.Data;
using TradingConnectors.Testing;
using static TradingConnectors.Backtesting.Tests.Running.Runs;

namespace TradingConnectors.Backtesting.Tests.Running;

public sealed class BacktestTests
{
    [Fact]
    public async Task Trades_that_end_before_they_can_stand_in_for_a_book_are_named_as_the_cause()
    {
        var backtest = new Backtest(new ListedSource(ListedSource.Trade(0, 100, 1), ListedSource.Trade(30, 101, 1)), new SimulatedVenueOptions());

        var error = await Assert.ThrowsAsync<BacktestException>(() => backtest.RunAsync(_ => Task.CompletedTask, Runs.Token));

        Assert.Equal("The data of listed has no book, and trades stand in for one only after their first minute. Add books or quotes, or more trades.", error.Message);
    }

    [Fact]
    public async Task Two_runs_give_the_same_bytes_and_another_seed_changes_only_the_ids()
    {
        var runs = await Task.WhenAll(EventsAsync(OfMinutes(5), new Requoter(5)), EventsAsync(OfMinutes(5), new Requoter(5)), EventsAsync(OfMinutes(5) with { Seed = 7 }, new Requoter(5)));

        OrderStories.AssertWhole(runs[0]);
        Assert.NotEmpty(Fills(runs[0]));
        Assert.Equal(runs[0].Select(e => e.ToJson()), runs[1].Select(e => e.ToJson()));
        Assert.NotEqual(runs[0][0].StreamId, runs[2][0].StreamId);
        Assert.Equal(Fills(runs[0]), Fills(runs[2]));

        static List<(DateTimeOffset, decimal, decimal)> Fills(List<ConnectorEvent> events) => [.. events.OfType<OrderFilled>().Select(fill => (fill.Timestamp, fill.Price, fill.Amount))];
    }

    [Fact]
    public async Task Later_data_changes_no_earlier_event()
    {
        var (whole, cut) = (await EventsAsync(OfMinutes(6), new Requoter(5)), await EventsAsync(OfMinutes(3), new Requoter(5)));

        Assert.True(whole.Count > cut.Count);
        Assert.Equal(Early(whole), Early(cut));

        static IEnumerable<string> Early(List<ConnectorEvent> events) => events.Where(e => e.Timestamp <= Origin.AddMinutes(3)).Select(e => e.ToJson());
    }

    [Fact]
    public async Task The_profit_is_what_the_fills_and_the_last_mark_add_up_to()
    {
        List<ConnectorEvent> events = [];
        var backtest = OfMinutes(1) with { OnEvent = events.Add };

        var result = await backtest.RunAsync(
            async session =>
            {
                await session.Connector.WaitForEndAsync(session.Connector.Buy(Pair, 0.01m), session.Stopping);
                await Task.Delay(TimeSpan.FromSeconds(30), session.Clock, session.Stopping);
                await session.Connector.ClosePositionAsync(Pair, new ClosePositionOptions(), session.Stopping);
            },
            Token);

        var fills = events.OfType<OrderFilled>().ToList();
        Assert.Equal([Side.Buy, Side.Sell], fills.Select(fill => fill.Side));
        Assert.Equal(((fills[1].Price - fills[0].Price) * 0.01m) - fills.Sum(fill => fill.Fee), result.Report.Summary.NetProfit);
        Assert.Empty(result.FinalStates[0].Positions);
        Assert.Equal(TimeSpan.FromSeconds(30.4), result.Report.Summary.End - result.Report.Summary.Start);
    }

    [Fact]
    public async Task A_strategy_trades_only_within_the_period_and_leaves_no_order()
    {
        List<ConnectorEvent> events = [];
        var backtest = OfMinutes(5) with { Start = Origin.AddMinutes(1), End = Origin.AddMinutes(2), OnEvent = events.Add };

        var result = await backtest.RunAsync(new Requoter(500), Token);

        Assert.Equal(Origin.AddMinutes(1), result.Report.Summary.Start);
        Assert.InRange(result.Report.Summary.End, Origin.AddMinutes(2), Origin.AddMinutes(2).AddSeconds(1));
        Assert.All(events, e => Assert.InRange(e.Timestamp, result.Report.Summary.Start, result.Report.Summary.End));
        Assert.Contains(events, e => e is OrderCreated);
        Assert.Empty(result.FinalStates[0].OpenOrders);
    }

    [Fact]
    public async Task A_warm_up_gives_the_first_candle_its_history_and_each_candle_comes_at_its_close()
    {
        var strategy = new CandleLog();

        await (new Backtest(Candles(30), new SimulatedVenueOptions()) with { WarmUp = TimeSpan.FromHours(19) }).RunAsync(strategy, Token);

        Assert.Equal(Enumerable.Range(20, 11).Select(hour => (Origin.AddHours(hour), 99m + hour, 20)), strategy.Seen);
    }

    [Fact]
    public async Task Candles_from_before_the_books_are_history_unless_the_start_lies_among_them()
    {
        var books = Market(121).Read().OfType<BookEvent>().Where(book => book.ExchangeTime > Origin.AddHours(2));
        var backtest = new Backtest(MarketDataSource.Merge(Candles(2), new ListedSource(books)), new SimulatedVenueOptions());

        var usual = await backtest.RunAsync(_ => Task.CompletedTask, Token);
        var early = await (backtest with { Start = Origin }).RunAsync(_ => Task.CompletedTask, Token);

        Assert.Equal(Origin.AddHours(2).AddMilliseconds(550), usual.Report.Summary.Start);
        Assert.Equal(Origin.AddHours(1), early.Report.Summary.Start);
    }

    [Fact]
    public async Task Several_venues_share_one_clock_and_keep_their_own_latency()
    {
        var data = Market(1);
        var backtest = new Backtest { Venues = [new() { Data = data, Exchange = SimulatedVenueOptions.Dydx() }, new() { Data = data, Exchange = SimulatedVenueOptions.Hyperliquid() }] };

        var events = await EventsAsync(backtest, new Requoter(500));

        var created = events.OfType<OrderCreated>().ToList();
        Assert.Equal(TimeSpan.FromMilliseconds(600), created.First(e => e.ConnectorName == "dydx").Timestamp - created.First(e => e.ConnectorName == "hyperliquid").Timestamp);
        Assert.Equal(events.Select(e => e.Timestamp).Order(), events.Select(e => e.Timestamp));
    }

    [Fact]
    public async Task The_connector_holds_a_strategy_to_its_risk_limits()
    {
        var backtest = new Backtest { Venues = [new() { Data = Market(1), ConfigureConnector = options => options.Risk.MaxOrderNotional = 100 }] };

        var events = await EventsAsync(backtest, new Requoter(5));

        Assert.Contains(events, e => e is OrderFailed);
        Assert.DoesNotContain(events, e => e is OrderCreated);
    }

    [Fact]
    public async Task Progress_is_reported_and_a_token_abandons_the_run()
    {
        using var cancellation = new CancellationTokenSource();
        List<BacktestProgress> reports = [];
        var backtest = OfMinutes(100_000) with
        {
            Progress = new Told(progress =>
            {
                reports.Add(progress);
                cancellation.Cancel();
            }),
        };

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => backtest.RunAsync(new Requoter(500), cancellation.Token));

        Assert.Equal(10_000, Assert.Single(reports).MarketEvents);
        Assert.InRange(reports[0].Time, Origin.AddMinutes(40), Origin.AddMinutes(60));
    }

    [Fact]
    public async Task An_error_in_the_middle_of_the_data_ends_the_run_with_that_error()
    {
        var events = Market(2).Read().ToList();
        var backtest = new Backtest(new ListedSource([.. events, events[0]]), new SimulatedVenueOptions());

        await Assert.ThrowsAsync<MarketDataException>(() => backtest.RunAsync(new Requoter(5), Token));
    }

    [Theory]
    [InlineData(10, null, 0, "ends at 2000-01-01 00:01:00Z, before trading can begin")]
    [InlineData(null, null, 10, "ends at 2000-01-01 00:01:00Z, before trading can begin")]
    [InlineData(null, -10, 0, "before the data has prices")]
    public async Task A_period_without_data_is_refused(int? start, int? end, int warmUp, string cause)
    {
        var backtest = OfMinutes(1) with { Start = Minute(start), End = Minute(end), WarmUp = TimeSpan.FromMinutes(warmUp) };

        var error = await Assert.ThrowsAsync<BacktestException>(() => backtest.RunAsync(new Requoter(5), Token));

        Assert.Contains(cause, error.Message);

        static DateTimeOffset? Minute(int? minute) => minute is { } given ? Origin.AddMinutes(given) : null;
    }

    [Fact]
    public async Task Settings_that_cannot_work_are_named()
    {
        var venue = new BacktestVenue { Data = Market(1) };

        Assert.Contains("Venues", await RefusalAsync(new Backtest { Venues = [] }));
        Assert.Contains("End must be after Start", await RefusalAsync(OfMinutes(1) with { Start = Origin, End = Origin }));
        Assert.Contains("Two venues are named 'simulated'", await RefusalAsync(new Backtest { Venues = [venue, venue] }));
        Assert.Contains("journal", await RefusalAsync(new Backtest { Venues = [venue with { ConfigureConnector = options => options.Journal = new MemoryJournal() }] }));

        static async Task<string> RefusalAsync(Backtest backtest) => (await Assert.ThrowsAsync<ArgumentException>(() => backtest.RunAsync(new Requoter(5), Token))).Message;
    }

    private sealed class Told(Action<BacktestProgress> tell) : IProgress<BacktestProgress>
    {
        public void Report(BacktestProgress value) => tell(value);
    }

    private sealed class CandleLog : Strategy
    {
        public List<(DateTimeOffset Time, decimal Close, int Count)> Seen { get; } = [];

        protected override void OnStart() => Connector.WatchCandles(Pair, TimeSpan.FromHours(1), history: 20);

        protected override void OnCandle(CandleSeries candles) => Seen.Add((Now, candles.Last.Close, candles.Count));
    }
}
