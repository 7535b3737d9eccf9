using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class RateLimitTests : ConnectorRig
{
    private const string AllowanceGone = "Too many cumulative requests sent (10001 > 10000) for cumulative volume traded $0.";

    [Fact]
    public async Task A_spent_allowance_is_named_holds_orders_back_for_ten_seconds_and_lets_cancels_through()
    {
        await StartAsync();
        var resting = await RestingAsync(Bid(59_000));
        Exchange.AnswerActions("order", Execution.DoesNotRun, Refusal(AllowanceGone));

        var refused = await EndAsync(Connector.Place(Bid(58_000)));
        var held = await EndAsync(Connector.Place(Bid(58_000)));
        Connector.Cancel(resting);

        Assert.Equal(OrderState.Cancelled, (await EndAsync(resting)).State);
        Assert.All([refused, held], order => Assert.True(order.EndReason == EndReason.RateLimited && order.EndMessage!.Contains("the account's allowance of actions")));
        Assert.Equal(2, Sent("order").Count);
        Time.Advance(TimeSpan.FromSeconds(10));
        Assert.Equal("Created", Story(await RestingAsync(Bid(58_000))));
    }

    [Fact]
    public async Task Orders_beyond_the_limit_fail_unsent_and_leave_room_for_cancels()
    {
        Options.RequestWeightPerMinute = 600;
        await StartAsync();
        var resting = await RestingAsync(Bid(59_000));

        var ids = Enumerable.Range(0, 450).Select(_ => Connector.Place(Bid(50_000, OrderType.ImmediateOrCancel))).ToList();
        await UntilAsync(() => Connector.OpenOrders.Count == 1);
        var limited = ids.Select(id => Connector.GetOrder(id)!).Where(order => order.EndReason == EndReason.RateLimited).ToList();
        Connector.Cancel(resting);

        Assert.Equal(OrderState.Cancelled, (await EndAsync(resting)).State);
        Assert.InRange(limited.Count, 30, 250);
        Assert.All(limited, order => Assert.Contains("limit for this IP address", order.EndMessage));
        Time.Advance(TimeSpan.FromSeconds(61));
        await RestingAsync(Bid(59_000));
        Assert.Equal(2 + ids.Count - limited.Count, Sent("order").Count);
    }

    [Fact]
    [Slow]
    public async Task Exits_beyond_our_own_count_of_the_limit_are_left_to_the_exchange_to_judge()
    {
        Options.RequestWeightPerMinute = 600;
        await StartAsync();
        var close = Bid(50_000, OrderType.ImmediateOrCancel) with { ReduceOnly = true };

        for (var sent = 1; sent <= 450; sent++)
        {
            await EndAsync(Connector.Place(close));
        }

        Assert.Equal(450, Sent("order").Count);
    }

    [Fact]
    public async Task After_a_429_an_order_that_cannot_wait_is_not_sent_and_a_cancel_is()
    {
        Options.RequestWeightPerMinute = 1200;
        Options.MaxRateLimitWait = TimeSpan.Zero;
        await StartAsync();
        var resting = await RestingAsync(Bid(59_000));
        Exchange.AnswerActions("order", Execution.DoesNotRun, "null", 429);
        var inDoubt = Connector.Place(Bid(58_000));
        await UntilAsync(() => Connector.GetOrder(inDoubt)!.IsUnconfirmed);

        Connector.Cancel(resting);

        Assert.Equal(EndReason.RateLimited, (await EndAsync(Connector.Place(Bid(57_000)))).EndReason);
        Assert.Contains("limit for this IP address", (await EndAsync(Connector.Buy(Btc, 0.01m))).EndMessage);
        Assert.Equal(OrderState.Cancelled, (await EndAsync(resting)).State);
        await RunUntilAsync(() => Connector.GetOrder(inDoubt)!.State == OrderState.Open);
        Assert.Equal(58_000, Assert.Single(Exchange.OpenOrders).Price);
    }
}
