using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

public class BlockCycleTests
{
    private readonly TestChain _chain = new();

    [Fact]
    public void After_a_block_stored_orders_rest_as_delivered_then_triggered_ones_then_those_that_traded()
    {
        var chain = new TestChain();
        Order traded = Buy("alice", 50, 100), triggered = Conditional(traded, ConditionType.StopLoss, 100);
        Order first = LongTerm(Buy("bob", 50, 100)), second = LongTerm(traded);
        chain.Place(traded, Sell("carl", 5, 100), triggered, first, second);
        chain.Events.Clear();

        chain.Commit();

        Assert.Equal([first, second, triggered, traded], chain.Seen<OrderRested>().Select(each => each.Order));
    }

    [Fact]
    public void A_match_moves_balances_only_when_its_block_commits()
    {
        _chain.Place(Buy("alice", 50, 100), Sell("bob", 50, 90));
        Assert.Equal(Rich, _chain.Engine.GetUsdc(Account("alice")));

        _chain.Commit();

        Assert.Equal(Rich - 5_000, _chain.Engine.GetUsdc(Account("alice")));
        Assert.Equal(-50, _chain.Engine.GetPosition(Account("bob"), TestChain.Market.Id));
    }

    [Theory]
    [InlineData(0, "alice")]
    [InlineData(1, "bob")]
    public void An_order_that_traded_loses_its_place_after_the_block(int blocks, string nextMaker)
    {
        _chain.Place(Buy("alice", 50, 100), Buy("bob", 50, 100), Sell("carl", 5, 100));
        _chain.Commit(blocks);

        _chain.Place(Sell("carl", 5, 100, clientId: 1));

        Assert.Equal(nextMaker, _chain.Matches.Last().Maker.Id.Subaccount.Owner);
    }

    [Fact]
    public void An_order_that_traded_and_was_then_dropped_for_self_trade_comes_back()
    {
        var bid = Buy("alice", 50, 100);
        _chain.Place(bid, Sell("bob", 20, 100), Sell("alice", 5, 100, clientId: 1) with { TimeInForce = TimeInForce.ImmediateOrCancel });
        Assert.Equal([RemovalReason.SelfTradeError], _chain.RemovalsOf(bid));

        _chain.Commit();

        Assert.Equal(new OrderRested(bid), _chain.Events[^1]);
        Assert.Equal([(100, 30)], _chain.Levels(OrderSide.Buy));
    }

    [Fact]
    public void A_replaced_order_comes_back_once_its_replacement_has_filled()
    {
        _chain.Place(Buy("alice", 100, 100), Sell("bob", 20, 100));
        _chain.Place(Buy("alice", 50, 100) with { GoodTilBlock = new(21) }, Sell("bob", 30, 100, clientId: 1));
        Assert.Empty(_chain.Levels(OrderSide.Buy));

        _chain.Commit();

        Assert.Equal([(100, 50)], _chain.Levels(OrderSide.Buy));
    }

    [Fact]
    public void A_replacement_that_fails_as_post_only_still_removes_the_old_order()
    {
        var old = Buy("alice", 50, 90) with { TimeInForce = TimeInForce.PostOnly };
        _chain.Place(old, Sell("bob", 50, 100));

        Assert.Same(ChainError.PostOnlyWouldCrossMakerOrder, _chain.Engine.Place(old with { Price = new(100), GoodTilBlock = new(21) }));

        Assert.Equal([RemovalReason.Replaced], _chain.RemovalsOf(old));
        Assert.Empty(_chain.Levels(OrderSide.Buy));
    }

    [Fact]
    public void A_post_only_order_clears_its_own_and_unfunded_orders_and_rests()
    {
        Order own = Sell("alice", 50, 90, clientId: 1), unfunded = Sell("nobody", 50, 100);

        _chain.Place(own, unfunded, Buy("alice", 50, 100) with { TimeInForce = TimeInForce.PostOnly });

        Assert.Equal([RemovalReason.SelfTradeError], _chain.RemovalsOf(own));
        Assert.Equal([RemovalReason.Undercollateralized], _chain.RemovalsOf(unfunded));
        Assert.Equal([(100, 50)], _chain.Levels(OrderSide.Buy));
    }

    [Fact]
    public void A_replacement_that_outlives_the_fill_amount_offers_its_whole_size_again()
    {
        _chain.Place(Buy("alice", 50, 100) with { GoodTilBlock = new(11) }, Sell("bob", 20, 100));
        _chain.Commit(20);
        _chain.Place(Buy("alice", 50, 100) with { GoodTilBlock = new(70) });

        _chain.Commit(20);
        Assert.Equal([(100, 30)], _chain.Levels(OrderSide.Buy));

        _chain.Commit();
        Assert.Equal([(100, 50)], _chain.Levels(OrderSide.Buy));
    }

    [Fact]
    public void A_long_term_order_cancelled_while_pending_never_trades()
    {
        var bid = LongTerm(Buy("alice", 50, 100));
        _chain.Place(Sell("bob", 50, 100), bid);
        Assert.Null(_chain.Engine.Cancel(Cancellation.Of(bid)));
        _chain.Events.Clear();

        _chain.Commit();

        Assert.Equal([new OrderStored(bid), new OrderDeleted(bid, RemovalReason.UserCanceled)], _chain.Events[..^1]);
    }

    [Fact]
    public void A_long_term_order_fails_in_its_block_when_the_collateral_has_gone_and_so_does_its_cancel()
    {
        var bid = LongTerm(Buy("alice", 50, 100));
        _chain.Place(bid);
        Assert.Null(_chain.Engine.Cancel(Cancellation.Of(bid)));
        _chain.Engine.Deposit(Account("alice"), -Rich);

        _chain.Commit();

        Assert.Equal(
            [new PlacementFailed(bid, ChainError.StatefulOrderCollateralizationCheckFailed), new CancellationFailed(bid.Id, ChainError.StatefulOrderDoesNotExist)],
            _chain.Events[..^1]);
        Assert.Equal(0, _chain.Engine.CountRememberedIds());
    }

    [Fact]
    public void A_batch_that_names_an_unknown_market_is_admitted_and_cancels_nothing()
    {
        _chain.Place(Buy("alice", 50, 100));

        Assert.Null(_chain.Engine.Cancel(new BatchCancellation(Account("alice"), [new(new(0), [0]), new(new(7), [0])], new(20))));

        Assert.Equal([(100, 50)], _chain.Levels(OrderSide.Buy));
    }
}
