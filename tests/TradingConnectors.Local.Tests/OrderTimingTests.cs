using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public class OrderTimingTests : SteppedExchangeTest
{
    [Fact]
    public async Task A_long_term_order_that_crosses_is_created_by_one_block_and_filled_by_the_next()
    {
        Exchange.Place("bob", Ask(1, 59_990));
        var id = Alice.Buy(Btc, 1, 60_000);

        await Exchange.StepAsync();
        Assert.Equal((OrderState.Open, null, 0), Outcome(id));

        await Exchange.StepAsync();
        Assert.Equal((OrderState.Filled, null, 1), Outcome(id));
        Assert.Equal(59_990, Assert.Single(Seen<OrderFilled>()).Price);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1_001, 5)]
    [InlineData(10_000, 40)]
    [InlineData(10_001, 44)]
    [InlineData(3_600_000, 14_400)]
    public async Task A_lifetime_is_rounded_up_to_blocks_inside_the_window_and_to_seconds_beyond(int milliseconds, int blocks)
    {
        var id = Alice.Place(Bid(1, 60_000) with { Lifetime = TimeSpan.FromMilliseconds(milliseconds) });

        while (!Alice.GetOrder(id)!.IsDone && Exchange.Height <= blocks)
        {
            await Exchange.StepAsync();
        }

        Assert.Equal((OrderState.Cancelled, EndReason.Expired, 0), Outcome(id));
        Assert.Equal(1 + blocks, Exchange.Height);
    }

    [Fact]
    public async Task A_cancelled_short_term_order_leaves_the_book_at_once_and_ends_with_its_good_til_block()
    {
        var id = Alice.Place(Bid(1, 60_000));
        await Exchange.StepAsync();
        Alice.Cancel(id);

        await Exchange.StepAsync(2);
        Assert.Empty(Exchange.GetOrderBook(Btc).Bids);
        Assert.Equal((OrderState.PendingCancel, null, 0), Outcome(id));
        Assert.Single(Exchange.GetOpenOrderIds("alice"));

        await Exchange.StepAsync();
        Assert.Equal((OrderState.Cancelled, EndReason.CancelRequested, 0), Outcome(id));
        Assert.Empty(Exchange.GetOpenOrderIds("alice"));
    }

    [Theory]
    [InlineData(1, OrderState.Cancelled, EndReason.CancelRequested)]
    [InlineData(2, OrderState.Filled, null)]
    public async Task A_long_term_order_trades_until_the_block_of_its_cancel(int sold, OrderState state, EndReason? reason)
    {
        var id = Alice.Buy(Btc, 2, 60_000);
        await Exchange.StepAsync();
        await Alice.CancelAsync(id, new CancelOptions(), TestContext.Current.CancellationToken);

        Exchange.Place("bob", Immediate(Ask(sold, 60_000)));
        await Exchange.StepAsync();

        Assert.Equal((state, reason, sold), Outcome(id));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task An_immediate_order_that_cannot_fill_whole_is_cancelled_by_the_next_block(int offered)
    {
        Exchange.Place("bob", Ask(1, offered == 0 ? 60_001 : 60_000));
        var id = Alice.Place(Immediate(Bid(2, 60_000)));

        await Exchange.StepAsync();

        Assert.Equal((OrderState.Cancelled, EndReason.ImmediateOrCancel, offered), Outcome(id));
    }

    [Fact]
    public async Task A_crossing_post_only_order_fails_if_short_term_and_is_cancelled_if_long_term()
    {
        Exchange.Place("bob", Ask(1, 60_000));
        var postOnly = Bid(1, 60_000) with { Type = OrderType.PostOnly };
        var ids = Alice.Place([postOnly, LongTerm(postOnly)]);

        await Exchange.StepAsync(2);

        Assert.Equal((OrderState.Failed, EndReason.PostOnlyWouldCross, 0), Outcome(ids[0]));
        Assert.Contains("ErrPostOnlyWouldCrossMakerOrder, clob code 2003", Assert.Single(Seen<OrderFailed>()).Message);
        Assert.Equal((OrderState.Cancelled, EndReason.PostOnlyWouldCross, 0), Outcome(ids[1]));
    }

    [Fact]
    public async Task A_self_trade_ends_the_resting_order()
    {
        var ids = Alice.Place([Bid(1, 60_000), Ask(1, 60_000)]);

        await Exchange.StepAsync();

        Assert.Equal((OrderState.Cancelled, EndReason.SelfTrade, 0), Outcome(ids[0]));
        Assert.Equal((OrderState.Open, null, 0), Outcome(ids[1]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_order_that_comes_back_after_a_self_trade_is_not_reported_ended(bool comesBackAsTaker)
    {
        var id = Alice.Place(Bid(2, 60_000));
        await Exchange.StepAsync();
        Exchange.Place("bob", Immediate(Ask(1, 60_000)));
        Exchange.Place("alice", Immediate(Ask(1, 60_000)));
        Exchange.Place("bob", Ask(1, comesBackAsTaker ? 60_000 : 70_000));

        await Exchange.StepAsync();
        Assert.Equal((OrderState.PartiallyFilled, null, 1), Outcome(id));

        Exchange.Place("bob", Immediate(Ask(1, 60_000)));
        await Exchange.StepAsync();
        Assert.Equal((OrderState.Filled, null, 2), Outcome(id));
    }

    [Fact]
    public async Task A_watched_book_holds_twenty_levels_and_is_only_confirmed_while_they_stay_the_same()
    {
        for (var level = 0; level < 21; level++)
        {
            Exchange.Place("bob", LongTerm(Bid(0.5m, 60_000 - level)));
        }

        await Exchange.StepAsync();
        var book = Alice.GetOrderBook(Btc)!;
        Exchange.Place("bob", Bid(1, 50_000));
        await Exchange.StepAsync();

        Assert.True(book.Bids == Alice.GetOrderBook(Btc)!.Bids);
        Assert.Equal(Exchange.GetOrderBook(Btc).Bids.Take(20), book.Bids);
        Assert.Equal(new() { Price = 60_000, Amount = 0.5m }, book.Bids[0]);
        Assert.Equal(22, Exchange.GetOrderBook(Btc).Bids.Length);
    }
}
