using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

public class ConditionalTests
{
    [Fact]
    public void Orders_fire_by_price_source_then_falling_before_rising_then_in_placement_order()
    {
        // Fills count within 5 × 4% of the oracle price of 100, so those at 70 and 130 count as 80 and 120.
        var chain = new TestChain(TestChain.Market with { MinPriceChangePpm = 40_000 });
        Order Falling(uint id, ulong trigger) => Conditional(Buy("alice", 5, 10, id), ConditionType.TakeProfit, trigger);
        Order Rising(uint id, ulong trigger) => Conditional(Buy("alice", 5, 10, id), ConditionType.StopLoss, trigger);
        chain.Place(Rising(6, 120), Falling(5, 80), Rising(3, 100), Rising(4, 90), Falling(1, 100), Falling(2, 110), Falling(7, 70), Rising(8, 130));
        chain.Place(Buy("bob", 5, 70), Sell("carl", 5, 70), Buy("bob", 5, 130, clientId: 1), Sell("carl", 5, 130, clientId: 1));

        chain.Commit();

        Assert.Equal([1u, 2, 3, 4, 5, 6], chain.Seen<OrderTriggered>().Select(each => each.Order.Id.ClientId));
    }

    [Fact]
    public void A_triggered_reduce_only_order_without_a_position_stays_stored_and_off_the_book()
    {
        var chain = new TestChain();
        var stop = Immediate(Conditional(Sell("alice", 50, 100), ConditionType.StopLoss, 100)) with { ReduceOnly = true };
        chain.Place(Buy("bob", 50, 100), stop);

        chain.Commit(3);

        Assert.Equal([RemovalReason.ReduceOnlyResize], chain.RemovalsOf(stop));
        Assert.Equal(new(stop, default, false, null), chain.Engine.FindStored(stop.Id));
        Assert.Empty(chain.Matches);
    }
}
