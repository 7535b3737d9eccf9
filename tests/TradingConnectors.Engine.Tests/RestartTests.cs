using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

public class RestartTests
{
    private readonly TestChain _chain = new();

    [Fact]
    public void A_restart_keeps_committed_fills_and_loses_queued_ones()
    {
        Order bid = Buy("alice", 50, 100), ask = Sell("bob", 10, 100, clientId: 1);
        _chain.Place(bid, Sell("bob", 20, 100));
        _chain.Commit();
        _chain.Place(ask);
        var queued = _chain.Matches.Last();
        _chain.Events.Clear();

        _chain.Engine.Restart();

        Assert.Equal([new TradeDiscarded(queued), new OrderRemoved(ask, RemovalReason.Restart), new OrderRemoved(bid, RemovalReason.Restart), new Restarted()], _chain.Events);
        _chain.Place(bid);
        _chain.Commit();
        Assert.Equal([(100, 30)], _chain.Levels(OrderSide.Buy));
        Assert.Equal(20, _chain.HoldingsOf("alice").Position);
    }

    [Fact]
    public void The_book_is_rebuilt_in_the_order_of_being_stored_or_triggered()
    {
        Order stop = Conditional(Buy("alice", 50, 100), ConditionType.StopLoss, 110), first = LongTerm(Buy("bob", 50, 100)), last = LongTerm(Buy("carl", 50, 100));
        _chain.Place(stop, first);
        _chain.Commit();
        _chain.CommitPrice(110);
        _chain.Place(last with { TimeInForce = TimeInForce.PostOnly });
        _chain.Commit();
        _chain.Events.Clear();

        _chain.Engine.Restart();

        Assert.Equal([first.Id, stop.Id, last.Id], _chain.Seen<OrderRested>().Select(each => each.Order.Id));
    }

    [Fact]
    public void A_restart_forgets_cancels_budgets_and_proposed_changes_but_a_TWAP_still_counts_toward_its_tier()
    {
        var chain = new TestChain(Start with { Limits = new() { EquityTiers = [new(0, 1)], ShortTermRate = [new(100, 1)] } });
        var bid = Buy("alice", 50, 100);
        chain.Place(Twap(bid));
        chain.Commit();
        Assert.Null(chain.Engine.Cancel(Cancellation.Of(bid)));
        chain.Engine.SetOraclePrice(TestChain.Market.Id, 500);

        chain.Engine.Restart();

        chain.Place(bid);
        Assert.Same(ChainError.OrderWouldExceedMaxOpenOrdersEquityTierLimit, chain.Engine.Place(LongTerm(bid)));
        chain.CommitAfter(60);
        Assert.Equal(100ul, chain.Engine.GetMarkets()[0].OraclePrice);
        Assert.Equal(2, chain.Seen<TwapLegPlaced>().Count);
    }
}
