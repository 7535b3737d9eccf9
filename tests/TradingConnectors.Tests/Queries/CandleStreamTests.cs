using TradingConnectors.Venues;
using static TradingConnectors.Tests.DataVenue;

namespace TradingConnectors.Tests;

public sealed class CandleStreamTests : IDisposable
{
    private DataVenue _venue = new();
    private Rig _rig;
    private Task _reading = Task.CompletedTask;

    public CandleStreamTests()
    {
        _rig = _venue.Connect();
    }

    private VenueFeed Feed => _rig.Venue.Feed;

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void A_stream_begins_with_history_and_a_later_candle_closes_the_one_before_without_a_read()
    {
        var got = Watch(history: 2);
        Stream(Unfinished(CandleAt(0)), CandleAt(0));
        _rig.Pass(61);
        Assert.Equal(Series(-2, 2), got);

        Stream(Unfinished(CandleAt(1)));

        Assert.Equal(Series(-2, 3), got);
        Assert.Single(_venue.Pages);
    }

    [Fact]
    public void A_stream_can_go_on_after_a_candle()
    {
        var got = Read(_rig.Connector.MarketData.WatchCandlesAsync(Pair, Minute, CandleAt(-3).CloseTime, CancellationToken.None));
        _rig.Pass(63);

        Assert.Equal(Series(-2, 3), got);
    }

    [Fact]
    public void A_stream_from_a_time_to_come_gives_nothing_earlier()
    {
        var got = Read(_rig.Connector.MarketData.WatchCandlesAsync(Pair, Minute, Start.AddSeconds(70), CancellationToken.None));
        _rig.Pass(183);

        Assert.Equal(Series(2, 1), got);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_candle_whose_last_change_may_have_been_missed_is_read(bool isWholeStreamLost)
    {
        var got = Watch();
        Stream(Unfinished(CandleAt(0)));
        if (isWholeStreamLost)
        {
            Feed.StreamLost("The socket closed.");
            Stream(Unfinished(CandleAt(0)));
            Feed.StreamRestored();
        }
        else
        {
            Feed.MarketDataLost(Pair, MarketDataKind.Candles);
        }

        _rig.Pass(60);
        Stream(Unfinished(CandleAt(1)));
        Assert.Empty(got);
        _rig.Pass(3);

        Assert.Equal(Series(0, 1), got);
    }

    [Fact]
    public void An_idle_market_gives_flat_candles_for_one_read_each_however_many_read_it()
    {
        _venue.HasCandle = minute => minute < 0;
        var readers = Enumerable.Range(0, 3).Select(_ => Watch()).ToList();
        _venue.Pages.Clear();

        _rig.Pass(183);

        var close = CandleAt(-1).Close;
        Assert.All(readers, got => Assert.Equal([Flat(0, close), Flat(1, close), Flat(2, close)], got));
        Assert.Equal((3, 1), (_venue.Pages.Count, _venue.Subscriptions));
    }

    [Fact]
    public void A_built_interval_is_read_once_for_each_of_its_candles()
    {
        var got = Watch(3 * Minute);
        _venue.Pages.Clear();

        _rig.Pass(183);

        Assert.Equal((0, 3m, 1), (MinuteOf(Assert.Single(got)), got[0].Volume, _venue.Pages.Count));
    }

    [Fact]
    public void A_read_is_trusted_only_as_far_as_it_is_complete()
    {
        _venue.Lag = TimeSpan.FromSeconds(8);
        _rig.Pass(10);
        var got = Watch();

        _rig.Pass(57);
        Assert.Empty(got);
        _rig.Pass(2);

        Assert.Equal(Series(0, 1), got);
    }

    [Fact]
    public void An_outage_costs_ever_fewer_reads_and_its_candles_follow_as_soon_as_the_stream_is_back()
    {
        var got = Watch();
        Feed.StreamLost("The socket closed.");
        _venue.BeforePage = _ => throw new IOException("No route to host.");
        _rig.Pass(600);
        Assert.InRange(_venue.Pages.Count, 2, 15);

        _venue.BeforePage = _ => Task.CompletedTask;
        Feed.StreamRestored();
        _rig.Run();

        Assert.Equal(Series(0, 10), got);
    }

    [Fact]
    public void A_stream_waits_for_its_history_however_long_that_fails()
    {
        _venue.BeforePage = _ => throw new IOException("HTTP 502.");
        var got = Watch(history: 1);
        _rig.Pass(190);

        _venue.BeforePage = _ => Task.CompletedTask;
        _rig.Pass(20);

        Assert.Equal(Series(2, 1), got.TakeLast(1));
        Assert.Equal(Series((int)MinuteOf(got[0]), got.Count), got);
    }

    [Fact]
    public void A_subscription_that_fails_is_tried_again_while_the_candles_are_read()
    {
        _venue.OnSubscribe = () => throw new IOException("Too many subscriptions.");
        var got = Watch();
        _rig.Pass(63);

        Assert.Equal(Series(0, 1), got);
        Assert.InRange(_venue.Subscriptions, 2, 7);
    }

    [Fact]
    public void A_streamed_candle_from_the_future_closes_nothing()
    {
        var got = Watch();

        Stream(Unfinished(CandleAt(0)), CandleAt(100));
        _rig.Pass(63);

        Assert.Equal(Series(0, 1), got);
    }

    [Fact]
    public void A_slow_reader_holds_up_nobody_and_then_gets_every_candle_with_no_wait_between_them()
    {
        var turn = new TaskCompletionSource();
        List<(Candle Candle, bool WasWaitedFor)> slow = [];
        _ = _rig.Begin(async () =>
        {
            await using var candles = _rig.Connector.MarketData.WatchCandlesAsync(Pair, Minute, 1, CancellationToken.None).GetAsyncEnumerator();
            await candles.MoveNextAsync();
            await turn.Task;
            while (true)
            {
                var next = candles.MoveNextAsync();
                var wasWaitedFor = !next.IsCompleted;
                await next;
                slow.Add((candles.Current, wasWaitedFor));
            }
        });
        var quick = Watch();
        Leap(1200);
        Assert.Equal(Series(0, 1200), quick);

        turn.SetResult();
        _rig.Run();

        Assert.Equal(quick, slow.Select(each => each.Candle));
        Assert.Single(slow, each => each.WasWaitedFor);
    }

    [Fact]
    public void Candles_that_the_exchange_has_dropped_are_not_made_up()
    {
        var got = Watch();
        _venue.HasCandle = minute => minute >= 1000;

        Leap(6000);

        Assert.Contains("too far behind", Assert.Throws<ConnectorException>(() => _rig.Finish(_reading)).Message);
        Assert.Empty(got);
    }

    [Fact]
    public void An_exchange_that_a_test_steps_closes_candles_while_the_clock_stands_still()
    {
        _rig.Dispose();
        _venue = new DataVenue { IsStepped = true };
        _rig = _venue.Connect();
        var got = Watch();

        foreach (var minute in new[] { 1, 2, 700 })
        {
            // Its clock moves only after it has reported the block.
            _venue.HasCandle = each => each <= 2;
            Feed.Report(CandleAt(minute));
            _venue.Lead = minute * Minute;
            _rig.Run();
            Assert.Equal(minute, got.Count);
        }

        Assert.Equal([.. Series(0, 3), Flat(3, CandleAt(2).Close)], got.Take(4));
    }

    [Fact]
    public void A_stream_ends_when_the_connector_stops_and_throws_when_its_token_fires()
    {
        using var impatient = new CancellationTokenSource();
        Read(_rig.Connector.MarketData.WatchCandlesAsync(Pair, Minute, 0, impatient.Token));
        impatient.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => _rig.Finish(_reading));

        Watch();
        _rig.Finish(_rig.Connector.StopAsync(CancellationToken.None));

        Assert.True(_reading.IsCompletedSuccessfully);
    }

    [Fact]
    public void A_reader_who_leaves_during_a_read_leaves_at_once_and_holds_up_no_other()
    {
        using var impatient = new CancellationTokenSource();
        Read(_rig.Connector.MarketData.WatchCandlesAsync(Pair, Minute, 0, impatient.Token));
        _venue.BeforePage = _ => _venue.Pages.Count == 2 ? ScriptedVenue.Never<bool>() : Task.CompletedTask;
        var leaving = _reading;
        _rig.Pass(63);
        var staying = Watch();

        impatient.Cancel();

        Assert.ThrowsAny<OperationCanceledException>(() => _rig.Finish(leaving));
        _rig.Pass(60);
        Assert.Equal(Series(1, 1), staying);
    }

    [Fact]
    public void Under_random_losses_lag_and_failures_every_reader_gets_exactly_the_exchanges_candles()
    {
        var random = new Random(16);
        var traded = Enumerable.Range(0, 62).Where(_ => random.Next(3) > 0).Select(minute => (double)minute).ToHashSet();
        _venue.HasCandle = minute => minute < 0 || traded.Contains(minute);
        var (minutes, built) = (Watch(), Watch(3 * Minute));
        _venue.BeforePage = _ => random.Next(3) == 0 ? throw new IOException("HTTP 502.") : Task.CompletedTask;
        for (var step = 0; step < 60 * 4; step++)
        {
            var candle = CandleAt(step / 4);
            _venue.Lag = TimeSpan.FromSeconds(random.Next(30));
            if (random.Next(8) == 0)
            {
                Feed.MarketDataLost(Pair, MarketDataKind.Candles);
            }
            else if (traded.Contains(step / 4))
            {
                Stream(step % 4 == 3 ? candle : Unfinished(candle));
            }

            _rig.Venue.Time.Advance(TimeSpan.FromSeconds(15));
            _rig.Run();
        }

        (_venue.Lag, _venue.BeforePage) = (TimeSpan.Zero, _ => Task.CompletedTask);
        _rig.Pass(63);

        var data = _rig.Connector.MarketData;
        Assert.Equal(_rig.Finish(data.GetCandlesAsync(Pair, Minute, 61, CancellationToken.None)), minutes);
        Assert.Equal(_rig.Finish(data.GetCandlesAsync(Pair, 3 * Minute, 20, CancellationToken.None)), built);
    }

    private List<Candle> Watch(TimeSpan? interval = null, int history = 0) =>
        Read(_rig.Connector.MarketData.WatchCandlesAsync("eth-usd", interval ?? Minute, history, CancellationToken.None));

    private List<Candle> Read(IAsyncEnumerable<Candle> candles)
    {
        List<Candle> got = [];
        _reading = _rig.Begin(async () =>
        {
            await foreach (var candle in candles)
            {
                got.Add(candle);
            }
        });
        return got;
    }

    private void Stream(params Candle[] candles)
    {
        Array.ForEach(candles, Feed.Report);
        _rig.Run();
    }

    // As when a machine wakes from sleep: the exchange's time has moved on, and our timers have not.
    private void Leap(int minutes)
    {
        _venue.Lead = minutes * Minute;
        _rig.Pass(10);
    }
}
