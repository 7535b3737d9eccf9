using static TradingConnectors.Tests.DataVenue;

namespace TradingConnectors.Tests;

public sealed class CandleHistoryTests : IDisposable
{
    private readonly DataVenue _venue = new();
    private readonly Rig _rig;

    public CandleHistoryTests()
    {
        _rig = _venue.Connect();
        _rig.Venue.Time.Advance(TimeSpan.FromSeconds(20));
    }

    private ConnectorMarketData Data => _rig.Connector.MarketData;

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void The_latest_candles_leave_out_the_unfinished_one() => Assert.Equal(Series(-3, 3), Last(Minute, 3));

    [Fact]
    public void A_long_history_is_read_in_pages_of_at_most_500()
    {
        Assert.Equal(Series(-1200, 1200), Last(Minute, 1200));
        Assert.Equal(3, _venue.Pages.Count);
        Assert.All(_venue.Pages, page => Assert.InRange(page.Until - page.Since, Minute, 500 * Minute));
    }

    [Theory]
    [InlineData(-10, -7, -10, 3)]
    [InlineData(-10.5, -7.5, -10, 3)]
    [InlineData(-2, 100, -2, 2)]
    [InlineData(-5, -5, 0, 0)]
    [InlineData(50, 60, 0, 0)]
    public void A_range_holds_the_closed_candles_that_open_in_it(double since, double until, int first, int count) =>
        Assert.Equal(Series(first, count), Between(Minute, Start.AddMinutes(since), Start.AddMinutes(until)));

    [Fact]
    public void A_range_may_end_at_the_end_of_time() => Assert.Equal(Series(-2, 2), Between(Minute, Start.AddMinutes(-2), DateTimeOffset.MaxValue));

    [Fact]
    public void Candles_that_the_exchange_has_not_completed_are_left_out()
    {
        _venue.Lag = TimeSpan.FromSeconds(90);

        Assert.Equal(Series(-4, 2), Last(Minute, 2));
    }

    [Fact]
    public void A_page_from_a_server_that_is_far_behind_leaves_no_hole()
    {
        _venue.BeforePage = _ =>
        {
            _venue.Lag = _venue.Pages.Count == 2 ? 600 * Minute : TimeSpan.Zero;
            return Task.CompletedTask;
        };

        Assert.Equal(Series(-1300, 700), Last(Minute, 700));
    }

    [Fact]
    public void A_venue_whose_pages_are_never_complete_is_not_asked_without_end()
    {
        _venue.AfterPage = page => page with { CompleteUpTo = page.Candles[0].OpenTime };

        Assert.Contains("incomplete", Assert.Throws<ConnectorException>(() => Last(Minute, 1)).Message);
        Assert.Equal(5, _venue.Pages.Count);
    }

    [Fact]
    public void Intervals_without_trades_repeat_the_close_before_them_even_if_it_is_pages_back()
    {
        _venue.HasCandle = minute => minute is -900 or -2;

        var before = CandleAt(-900).Close;
        Assert.Equal([Flat(-4, before), Flat(-3, before), CandleAt(-2), Flat(-1, CandleAt(-2).Close)], Last(Minute, 4));
    }

    [Fact]
    public void Nothing_is_made_up_before_the_history_and_it_costs_few_requests()
    {
        _venue.HasCandle = minute => minute >= -10;

        Assert.Equal(Series(-10, 10), Last(Minute, 100_000));
        Assert.Equal(5, _venue.Pages.Count);
    }

    [Fact]
    public void All_days_since_the_beginning_of_time_cost_one_request_on_a_young_market()
    {
        _venue.HasCandle = minute => minute >= -3 * 1440;

        Assert.Equal(3, Between(TimeSpan.FromDays(1), DateTimeOffset.MinValue, DateTimeOffset.MaxValue).Count);
        Assert.Single(_venue.Pages);
    }

    [Fact]
    public void A_missing_interval_is_built_from_the_longest_that_divides_it()
    {
        var candle = Assert.Single(Last(15 * Minute, 1));

        Assert.Equal(CandleAt(-15) with { Interval = 15 * Minute, High = CandleAt(-5).High, Close = CandleAt(-5).Close, Volume = 3, TradeCount = 6 }, candle);
        Assert.Equal(5 * Minute, Assert.Single(_venue.Pages).Interval);
    }

    [Fact]
    public void A_built_candle_opens_at_its_first_trade_as_the_exchanges_own_would()
    {
        _venue.HasCandle = minute => minute is -100 or -2;

        Assert.Equal(CandleAt(-2) with { OpenTime = Start.AddMinutes(-3), Interval = 3 * Minute }, Assert.Single(Last(3 * Minute, 1)));
    }

    [Fact]
    public void A_built_candle_whose_beginning_the_exchange_lacks_is_left_out()
    {
        _venue.HasCandle = minute => minute >= -5;

        Assert.Equal([-3], Last(3 * Minute, 10).Select(MinuteOf));
    }

    [Fact]
    public void A_week_opens_on_Thursday_at_midnight_UTC()
    {
        var weeks = Last(TimeSpan.FromDays(7), 2);

        Assert.Equal([Start.AddDays(-14), Start.AddDays(-7)], weeks.Select(week => week.OpenTime));
        Assert.All(weeks, week => Assert.Equal((DayOfWeek.Thursday, 7m), (week.OpenTime.DayOfWeek, week.Volume)));
    }

    [Fact]
    public void An_interval_that_cannot_be_built_names_those_on_offer() => Assert.Equal(
        "The venue scripted has no 90s candles. The interval must be one of 1m, 5m, 1h, 1d, or a multiple of one.",
        Assert.Throws<ConnectorException>(() => Last(TimeSpan.FromSeconds(90), 1)).Message);

    [Fact]
    public void Bad_arguments_are_refused_before_anything_is_read()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Last(TimeSpan.Zero, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Last(TimeSpan.MaxValue, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Last(Minute, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Between(Minute, Start, Start.AddTicks(-1)));
        Assert.Contains("at most 100,000", Assert.Throws<ArgumentException>(() => Last(TimeSpan.FromDays(366), int.MaxValue)).Message);
        Assert.Contains("at most 100,000", Assert.Throws<ArgumentException>(() => Between(Minute, DateTimeOffset.MinValue, Start)).Message);
        Assert.Contains("Did you mean ETH-USD?", Assert.Throws<ConnectorException>(() => _rig.Finish(Data.GetCandlesAsync("ETHUSDT", Minute, 1, CancellationToken.None))).Message);
        Assert.Empty(_venue.Pages);
    }

    [Fact]
    public void Only_the_page_that_failed_is_read_again()
    {
        _venue.BeforePage = _ => _venue.Pages.Count == 2 ? throw new IOException("HTTP 502.") : Task.CompletedTask;

        var reading = Data.GetCandlesAsync(Pair, Minute, 1200, CancellationToken.None);
        _rig.Pass(1);

        Assert.Equal(Series(-1200, 1200), _rig.Finish(reading));
        Assert.Equal((4, _venue.Pages[1]), (_venue.Pages.Count, _venue.Pages[2]));
    }

    [Fact]
    public void Paging_outlasts_a_minute_in_a_rate_limiter_and_leaves_the_connector_ready()
    {
        var room = new TaskCompletionSource();
        _venue.BeforePage = token => _venue.Pages.Count > 1 ? room.Task.WaitAsync(token) : Task.CompletedTask;

        var reading = Data.GetCandlesAsync(Pair, Minute, 600, CancellationToken.None);
        _rig.Pass(61);
        Assert.Equal("Created", _rig.Story(_rig.Place(Limit())));
        room.SetResult();
        _rig.Pass(4);

        Assert.Equal(Series(-600, 600), _rig.Finish(reading));
    }

    [Fact]
    public void Pages_keep_their_place_in_a_rate_limiter_that_has_room_for_one_moment_in_each_minute()
    {
        var room = new TaskCompletionSource();
        _venue.BeforePage = token => room.Task.WaitAsync(token);
        var readings = Enumerable.Range(0, 6).Select(_ => Data.GetCandlesAsync(Pair, Minute, 1)).ToList();

        for (var minute = 1; minute <= 3; minute++)
        {
            _rig.Pass(60.1);
            var freed = room;
            room = new TaskCompletionSource();
            freed.SetResult();
            _rig.Run();
            Assert.Equal(2 * minute, readings.TakeWhile(reading => reading.IsCompletedSuccessfully).Count());
        }
    }

    [Fact]
    public void A_page_that_is_never_answered_ends_the_call()
    {
        _venue.BeforePage = _ => ScriptedVenue.Never<bool>();

        var reading = Data.GetCandlesAsync(Pair, Minute, 1, CancellationToken.None);
        _rig.Pass(151);

        Assert.EndsWith("no answer came within 15 s.", Assert.Throws<ConnectorException>(() => _rig.Finish(reading)).Message);
    }

    [Fact]
    public void A_page_that_keeps_failing_ends_the_call_with_its_cause()
    {
        _venue.BeforePage = _ => throw new IOException("HTTP 502.");

        var reading = Data.GetCandlesAsync(Pair, Minute, 1, CancellationToken.None);
        _rig.Pass(105);

        Assert.Equal("Could not read the 1m candles of ETH-USD: HTTP 502.", Assert.Throws<ConnectorException>(() => _rig.Finish(reading)).Message);
    }

    [Fact]
    public void A_candle_off_the_grid_is_not_taken_for_an_idle_interval()
    {
        _venue.AfterPage = page => _venue.Pages.Count > 1 ? page : page with { Candles = [CandleAt(-2), CandleAt(-0.5)] };

        var reading = Data.GetCandlesAsync(Pair, Minute, 2, CancellationToken.None);
        _rig.Pass(1);

        Assert.Equal(Series(-2, 2), _rig.Finish(reading));
    }

    [Fact]
    public void Two_pages_are_in_flight_at_most_and_a_caller_who_gives_up_frees_its_turn()
    {
        var answer = new TaskCompletionSource();
        _venue.BeforePage = _ => answer.Task;
        using var impatient = new CancellationTokenSource();
        var abandoned = Enumerable.Range(0, 3).Select(_ => Data.GetCandlesAsync(Pair, Minute, 1, impatient.Token)).ToList();
        var kept = Enumerable.Range(0, 3).Select(_ => Data.GetCandlesAsync(Pair, Minute, 1)).ToList();
        _rig.Run();
        Assert.Equal(2, _venue.Pages.Count);

        impatient.Cancel();
        Assert.All(abandoned, reading => Assert.ThrowsAny<OperationCanceledException>(() => _rig.Finish(reading)));
        Assert.Equal(4, _venue.Pages.Count);
        answer.SetResult();

        Assert.All(kept, reading => Assert.Equal(Series(-1, 1), _rig.Finish(reading)));
    }

    [Fact]
    public void A_stop_ends_a_read_with_a_clear_error()
    {
        _venue.BeforePage = _ => ScriptedVenue.Never<bool>();
        var reading = Data.GetCandlesAsync(Pair, Minute, 1, CancellationToken.None);
        _rig.Run();

        _rig.Finish(_rig.Connector.StopAsync(CancellationToken.None));

        Assert.EndsWith("the connector has stopped.", Assert.Throws<ConnectorException>(() => _rig.Finish(reading)).Message);
    }

    private IReadOnlyList<Candle> Last(TimeSpan interval, int count) => _rig.Finish(Data.GetCandlesAsync("eth-usd", interval, count));

    private IReadOnlyList<Candle> Between(TimeSpan interval, DateTimeOffset since, DateTimeOffset until) => _rig.Finish(Data.GetCandlesAsync(Pair, interval, since, until));
}
