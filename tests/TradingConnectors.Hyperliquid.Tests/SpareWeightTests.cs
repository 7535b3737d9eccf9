using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class SpareWeightTests
{
    private const int Page = 28;
    private const int Reconciliation = 107;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(61);

    private readonly FakeTimeProvider _time = new();
    private readonly RateLimiter _limiter;
    private readonly SpareWeight _spare;

    public SpareWeightTests()
    {
        _limiter = new(1200, Period, _time);
        _spare = new(_limiter, Period, _time);
    }

    [Theory]
    [InlineData("candleSnapshot", 59, 20)]
    [InlineData("candleSnapshot", 500, 28)]
    [InlineData("fundingHistory", 400, 40)]
    [InlineData("metaAndAssetCtxs", 400, 20)]
    public void A_history_costs_more_by_its_rows(string type, int rows, int weight) => Assert.Equal(weight, QueryCost.Of(type).WeightWith(rows));

    [Theory]
    [InlineData(0, 17)]
    [InlineData(500, 4)]
    [InlineData(700, 2)]
    public void A_long_history_leaves_room_for_reconciliation_orders_and_exits(int orders, int pages)
    {
        _limiter.Charge(orders, RequestPriority.Trading);

        Assert.Equal(pages, ReadWhileThereIsRoom());

        Assert.Equal(TimeSpan.Zero, _limiter.WaitFor(2 * Reconciliation, RequestPriority.Background));
        Assert.Equal(TimeSpan.Zero, _limiter.WaitFor(100, RequestPriority.Trading));
        Assert.Equal(TimeSpan.Zero, _limiter.WaitFor(120, RequestPriority.Cancel));
    }

    [Fact]
    public async Task With_nothing_to_spare_two_pages_a_minute_still_go()
    {
        _limiter.Charge(700, RequestPriority.Trading);
        _limiter.Charge(2 * Reconciliation, RequestPriority.Background);

        Assert.Equal(2, ReadWhileThereIsRoom());

        var waiting = _spare.WaitAsync(Page, TestContext.Current.CancellationToken);
        _time.Advance(Period);
        await waiting;
    }

    private int ReadWhileThereIsRoom()
    {
        using var stop = new CancellationTokenSource();
        var pages = 0;
        for (; _spare.WaitAsync(Page, stop.Token).IsCompleted; pages++)
        {
            _limiter.Charge(Page, RequestPriority.Background);
        }

        stop.Cancel();
        return pages;
    }
}
