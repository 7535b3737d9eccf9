using Microsoft.Extensions.Time.Testing;

namespace TradingConnectors.Transport.Tests;

public sealed class RateLimiterTests
{
    private static readonly TimeSpan Period = TimeSpan.FromMinutes(1);

    private readonly FakeTimeProvider _time = new();
    private readonly RateLimiter _limiter;

    public RateLimiterTests()
    {
        _limiter = new RateLimiter(100, Period, _time);
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Reads_leave_room_for_look_ups_orders_and_cancels() => Assert.Equal(
        [60, 10, 20, 10],
        await DrainAsync(RequestPriority.Background, RequestPriority.Inquiry, RequestPriority.Trading, RequestPriority.Cancel));

    [Fact]
    public async Task Only_a_request_that_had_to_wait_reports_it_also_if_it_gave_up()
    {
        List<TimeSpan> waits = [];
        var limiter = new RateLimiter(100, Period, _time) { Waited = waits.Add };
        using var giveUp = new CancellationTokenSource();
        await limiter.AcquireAsync(1, RequestPriority.Trading, Token);
        limiter.BackOff();

        var abandoned = limiter.AcquireAsync(1, RequestPriority.Trading, giveUp.Token).AsTask();
        var served = limiter.AcquireAsync(1, RequestPriority.Trading, Token);
        _time.Advance(TimeSpan.FromMilliseconds(200));
        await giveUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => abandoned);
        _time.Advance(TimeSpan.FromMilliseconds(300));
        await served;

        Assert.Equal([200, 500], waits.Select(wait => wait.TotalMilliseconds));
    }

    [Fact]
    public async Task Orders_leave_room_for_reads_and_cancels() =>
        Assert.Equal([70, 20, 10], await DrainAsync(RequestPriority.Trading, RequestPriority.Background, RequestPriority.Cancel));

    [Fact]
    public async Task A_tenth_stays_free_for_cancels_however_many_have_gone_already()
    {
        _limiter.Charge(35, RequestPriority.Cancel);

        Assert.Equal([35, 20, 10], await DrainAsync(RequestPriority.Trading, RequestPriority.Background, RequestPriority.Cancel));
    }

    [Fact]
    public async Task Exits_keep_their_tenth_when_the_rows_of_answers_have_overfilled_the_window()
    {
        _limiter.Charge(150, RequestPriority.Background);

        Assert.Equal([0, 10], await DrainAsync(RequestPriority.Trading, RequestPriority.Cancel));
    }

    [Fact]
    public async Task It_says_how_long_a_request_would_have_to_wait_and_spends_nothing()
    {
        _limiter.Charge(70, RequestPriority.Trading);
        _time.Advance(Period / 4);

        Assert.Equal((Period * 0.75, TimeSpan.Zero), (_limiter.WaitFor(1, RequestPriority.Trading), _limiter.WaitFor(1, RequestPriority.Cancel)));
        Assert.Equal([30], await DrainAsync(RequestPriority.Cancel));
    }

    [Fact]
    public async Task Reads_give_way_to_busy_trading_down_to_a_floor()
    {
        _limiter.Charge(25, RequestPriority.Trading);
        _limiter.Charge(25, RequestPriority.Cancel);

        Assert.Equal([25, 10, 5], await DrainAsync(RequestPriority.Background, RequestPriority.Inquiry, RequestPriority.Trading));
    }

    [Fact]
    public async Task A_request_waits_until_enough_has_left_the_window()
    {
        _limiter.Charge(30, RequestPriority.Background);
        _time.Advance(Period / 2);
        _limiter.Charge(50, RequestPriority.Background);

        var waiting = _limiter.AcquireAsync(20, RequestPriority.Background, Token).AsTask();
        _time.Advance(Period - TimeSpan.FromMilliseconds(1));
        Assert.False(waiting.IsCompleted);
        _time.Advance(TimeSpan.FromMilliseconds(1));

        await waiting.Bounded();
        Assert.Equal([40], await DrainAsync(RequestPriority.Background));
    }

    [Fact]
    public async Task A_request_that_would_wait_too_long_or_is_called_off_spends_nothing()
    {
        _limiter.Charge(65, RequestPriority.Trading);
        using var callOff = new CancellationTokenSource();
        var waiting = _limiter.AcquireAsync(10, RequestPriority.Trading, callOff.Token).AsTask();

        Assert.False(await _limiter.TryAcquireAsync(10, RequestPriority.Trading, Period / 2, Token));
        await callOff.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        Assert.Equal([5], await DrainAsync(RequestPriority.Trading));
    }

    [Fact]
    public async Task A_weight_above_its_whole_share_goes_once_that_is_unused()
    {
        Assert.True(await _limiter.TryAcquireAsync(80, RequestPriority.Background, TimeSpan.Zero, Token));
        Assert.False(await _limiter.TryAcquireAsync(80, RequestPriority.Background, TimeSpan.Zero, Token));
    }

    [Fact]
    public async Task A_refusal_pauses_all_but_cancels_for_twice_as_long_each_time_until_a_success()
    {
        Assert.Equal((500, 1000, 2000), (await PauseAsync(), await PauseAsync(), await PauseAsync()));
        _limiter.NoteSuccess();
        Assert.Equal(500, await PauseAsync());

        async Task<int> PauseAsync()
        {
            _limiter.BackOff();
            _limiter.BackOff();
            Assert.True(await TryAsync(RequestPriority.Cancel));
            var milliseconds = 0;
            for (; !await TryAsync(RequestPriority.Trading); milliseconds += 100)
            {
                _time.Advance(TimeSpan.FromMilliseconds(100));
            }

            return milliseconds;
        }
    }

    [Fact]
    public async Task No_period_holds_more_than_the_capacity_whatever_is_asked_for()
    {
        var random = new Random(1);
        var granted = new List<(DateTimeOffset At, int Weight)>();
        for (var step = 0; step < 3000; step++)
        {
            var weight = random.Next(1, 21);
            _time.Advance(TimeSpan.FromMilliseconds(random.Next(2000)));
            if (await _limiter.TryAcquireAsync(weight, (RequestPriority)random.Next(4), TimeSpan.Zero, Token))
            {
                granted.Add((_time.GetUtcNow(), weight));
            }
        }

        Assert.Equal(100, granted.Max(first => granted.Where(each => each.At >= first.At && each.At < first.At + Period).Sum(each => each.Weight)));
    }

    private ValueTask<bool> TryAsync(RequestPriority priority) => _limiter.TryAcquireAsync(1, priority, TimeSpan.Zero, Token);

    /// <summary>How much each priority in turn can spend without waiting.</summary>
    private async Task<List<int>> DrainAsync(params RequestPriority[] priorities)
    {
        var spent = new List<int>();
        foreach (var priority in priorities)
        {
            spent.Add(0);
            while (await TryAsync(priority))
            {
                spent[^1]++;
            }
        }

        return spent;
    }
}
