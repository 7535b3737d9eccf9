using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

public class LimitTests
{
    [Fact]
    public void A_rule_counts_refused_attempts_until_their_block_leaves_its_window()
    {
        var chain = new TestChain(Start with { Limits = new() { ShortTermRate = [new(3, 2)] } });
        var clientId = 0u;
        bool Sends() => chain.Engine.Place(Buy("alice", 5, 100, ++clientId)) is null;

        Assert.Equal([true, true], [Sends(), Sends()]);
        chain.Commit(2);
        Assert.False(Sends());
        chain.Commit();
        Assert.Equal([true, false], [Sends(), Sends()]);
        chain.Commit(3);
        Assert.Equal([true, true, false], [Sends(), Sends(), Sends()]);
    }

    [Fact]
    public void The_window_is_checked_before_the_budget_and_the_budget_before_the_grid()
    {
        var chain = new TestChain(Start with { Limits = new() { ShortTermRate = [new(1, 0)], StatefulRate = [new(1, 0)] } });
        var offTick = Buy("alice", 5, 101);

        Assert.Same(ChainError.HeightExceedsGoodTilBlock, chain.Engine.Place(offTick with { GoodTilBlock = new(10) }));
        Assert.Same(ChainError.BlockRateLimitExceeded, chain.Engine.Place(offTick));
        Assert.Same(ChainError.BlockRateLimitExceeded, chain.Engine.Place(LongTerm(offTick) with { GoodTilBlockTime = new(1) }));
    }

    [Fact]
    public void Messages_for_an_unknown_market_cost_nothing_and_a_batch_costs_two()
    {
        var chain = new TestChain(Start with { Limits = new() { ShortTermRate = [new(1, 2)] } });
        var lost = Buy("alice", 5, 100) with { Id = new(Account("alice"), 0, OrderKind.ShortTerm, new(7)) };

        Assert.Same(ChainError.InvalidClob, chain.Engine.Place(lost));
        Assert.Null(chain.Engine.Cancel(Cancellation.Of(lost)));
        Assert.Null(chain.Engine.Cancel(new BatchCancellation(Account("alice"), [new(new(7), [1])], new(20))));
        Assert.Null(chain.Engine.Cancel(new BatchCancellation(Account("alice"), [new(new(0), [1, 2, 3])], new(20))));
        Assert.Same(ChainError.BlockRateLimitExceeded, chain.Engine.Place(Buy("alice", 5, 100)));
    }

    [Theory]
    [InlineData(999, 0)]
    [InlineData(1_000, 1)]
    [InlineData(5_000, 3)]
    public void The_highest_tier_reached_caps_stored_orders_in_whatever_order_the_tiers_are_listed(long usdc, int stored)
    {
        var chain = new TestChain(Start with { Limits = new() { EquityTiers = [new(5_000, 3), new(1_000, 1)] } });
        chain.Engine.Deposit(Account("dave"), usdc);

        for (var clientId = 0u; clientId < 5; clientId++)
        {
            chain.Engine.Place(LongTerm(Buy("dave", 5, 100, clientId)));
        }

        chain.Commit();
        Assert.Equal(stored, chain.Engine.GetStoredOrders().Count);
    }
}
