using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

public class TwapTests
{
    private readonly TestChain _chain = new();

    // The oracle price is 105 and the tick 10.
    [Theory]
    [InlineData(true, 0, 110)]
    [InlineData(false, 0, 110)]
    [InlineData(false, 1, 100)]
    [InlineData(true, 56_000, 110)] // 110.88 is cut to 110 before it meets the tick
    [InlineData(true, 58_000, 120)]
    public void A_leg_without_a_limit_follows_the_oracle_price(bool isBuy, uint tolerancePpm, ulong price)
    {
        _chain.Place(Twap(isBuy ? Buy("alice", 50, 0) : Sell("alice", 50, 0), tolerancePpm));

        _chain.CommitPrice(105);

        Assert.Equal([(price, 10)], _chain.Levels(isBuy ? OrderSide.Buy : OrderSide.Sell));
    }

    [Fact]
    public void Legs_due_together_are_made_in_the_order_of_their_ids()
    {
        Order[] sorted = [Twap(Buy("alice", 50, 100, clientId: 2)), Twap(Buy("alice", 50, 100, clientId: 10)), Twap(Buy("bob", 50, 100))];
        _chain.Place(sorted[2], sorted[1], sorted[0]);

        _chain.Commit();

        Assert.Equal(sorted, _chain.Seen<TwapLegPlaced>().Select(each => each.Twap));
    }

    [Theory]
    [InlineData(typeof(OrderStored))]
    [InlineData(typeof(TwapLegPlaced))]
    public void A_leg_that_meets_an_exception_leaves_nothing_behind_and_the_block_goes_on(Type faultAt)
    {
        Order doomed = Twap(Buy("alice", 50, 100)), sound = Twap(Buy("bob", 100, 90));
        var stop = Conditional(Sell("carl", 5, 120), ConditionType.StopLoss, 100);
        _chain.Place(doomed, sound, stop);
        _chain.FailsAt = each => each.GetType() == faultAt
            && (each is OrderStored({ Parent: var parent }) ? parent : ((TwapLegPlaced)each).Twap) == doomed;

        _chain.Commit();

        Assert.IsType<InvalidOperationException>(Assert.Single(_chain.Seen<TwapLegFailed>()).Fault);
        Assert.Contains(new OrderDeleted(doomed, RemovalReason.Unspecified), _chain.Events);
        Assert.DoesNotContain(_chain.Engine.GetStoredOrders(), each => each.Order.Id.Subaccount == Account("alice"));
        Assert.Equal(3, _chain.Engine.CountRememberedIds());
        Assert.Equal([(90, 20)], _chain.Levels(OrderSide.Buy));
        Assert.Equal([(120, 5)], _chain.Levels(OrderSide.Sell));

        _chain.CommitAfter(60);
        Assert.Equal([(90, 25)], _chain.Levels(OrderSide.Buy));
    }

    [Fact]
    public void A_leg_without_collateral_ends_the_TWAP()
    {
        var twap = Twap(Buy("alice", 50, 100));
        _chain.Place(twap);
        _chain.Commit();
        _chain.Engine.Deposit(Account("alice"), -Rich);

        _chain.CommitAfter(60);

        Assert.Contains(new OrderDeleted(twap, RemovalReason.Undercollateralized), _chain.Events);
        Assert.Equal(0, _chain.Engine.CountRememberedIds());
    }

    [Fact]
    public void A_leg_due_in_the_block_that_commits_the_last_legs_final_fill_ends_the_TWAP()
    {
        var twap = Twap(Buy("alice", 50, 100));
        _chain.Place(Sell("bob", 50, 100), twap);
        _chain.Commit();
        Assert.Equal(new(10), _chain.Engine.GetFilled(twap.Id));

        _chain.CommitAfter(60);

        Assert.Equal(new(twap, ChainError.StatefulOrderPreviouslyRemoved, null), Assert.Single(_chain.Seen<TwapLegFailed>()));
        Assert.Contains(new OrderDeleted(twap, RemovalReason.Unspecified), _chain.Events);
        Assert.Equal(10, _chain.HoldingsOf("alice").Position);
    }

    [Fact]
    public void A_cancel_ends_the_schedule_even_when_its_block_fills_the_suborder()
    {
        var twap = Twap(Buy("alice", 50, 100));
        _chain.Place(Sell("bob", 10, 100), twap);
        _chain.Commit();
        Assert.Null(_chain.Engine.Cancel(Cancellation.Of(twap)));
        _chain.CommitAfter(30);

        // The same id again, half an interval out of step with the first.
        _chain.Place(twap with { Size = new(100) });
        _chain.CommitAfter(0);
        _chain.CommitAfter(30);

        Assert.Contains(new OrderDeleted(twap, RemovalReason.UserCanceled), _chain.Events);
        Assert.Equal([10ul, 20ul], _chain.Seen<TwapLegPlaced>().Select(each => each.Progress.Suborder!.Size.Value));
    }

    [Fact]
    public void A_resting_reduce_only_leg_fills_no_more_than_the_position()
    {
        var chain = ReducingTwap();

        chain.Place(Buy("bob", 50, 100));

        Assert.Equal(new(15), Assert.Single(chain.Matches).Size);
        Assert.Equal(RemovalReason.ReduceOnlyResize, Assert.Single(chain.Seen<OrderRemoved>()).Reason);
        Assert.Empty(chain.Levels(OrderSide.Sell));
    }

    [Theory]
    [InlineData(10, 1)]
    [InlineData(15, 0)]
    [InlineData(20, 0)]
    public void A_resting_reduce_only_leg_goes_when_another_order_closes_or_flips_the_position(ulong sold, int levelsLeft)
    {
        var chain = ReducingTwap();

        chain.Place(Buy("bob", 50, 90), Sell("dave", sold, 90));

        Assert.Equal(levelsLeft, chain.Levels(OrderSide.Sell).Length);
    }

    private static TestChain ReducingTwap()
    {
        var chain = new TestChain(Start with { Subaccounts = [Holder("dave", Rich, 15)] });
        chain.Place(Immediate(Twap(Sell("dave", 200, 100))) with { ReduceOnly = true });
        chain.Commit();
        Assert.Equal([(100, 40)], chain.Levels(OrderSide.Sell));
        return chain;
    }
}
