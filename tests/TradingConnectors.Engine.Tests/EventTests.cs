using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

public class EventTests
{
    [Fact]
    public void A_block_tells_what_it_committed_and_then_what_it_placed()
    {
        var chain = new TestChain();
        var stop = Conditional(Buy("carl", 5, 90), ConditionType.StopLoss, 110);
        chain.Place(Buy("alice", 5, 100), Sell("bob", 5, 100), stop);
        var fill = chain.Matches.Single();
        chain.Events.Clear();

        chain.CommitPrice(110);

        Assert.Equal(
            [new FillCommitted(fill), new OrderStored(stop), new OraclePriceChanged(new(0), 110), new OrderTriggered(stop), new BlockCommitted(new(11), new(1_001)), new OrderRested(stop)],
            chain.Events);
    }

    [Fact]
    public void A_level_is_reported_once_for_a_call_and_not_when_its_order_is_only_placed_again()
    {
        var chain = new TestChain(Start, OptionalEvents.BookLevels);
        chain.Place(Buy("alice", 10, 100), Buy("bob", 10, 100), Sell("carl", 15, 100));

        chain.Commit();

        Assert.Equal([10u, 20u, 5u], chain.Seen<BookLevelChanged>().Select(each => each.Level.Size));
        Assert.Empty(chain.Seen<SubaccountChanged>());
    }

    [Fact]
    public void A_subaccount_is_reported_once_for_a_block()
    {
        var chain = new TestChain(Start, OptionalEvents.Subaccounts);
        chain.Place(Buy("alice", 10, 100), Sell("bob", 5, 100), Sell("bob", 5, 100, clientId: 1));

        chain.Commit(2);

        Assert.Equal(
            [("alice", Rich - 1_000, 10), ("bob", Rich + 1_000, -10)],
            chain.Seen<SubaccountChanged>().Select(each => (each.Subaccount.Owner, each.Usdc, each.Positions[new(0)])));
        Assert.Empty(chain.Seen<BookLevelChanged>());
    }
}
