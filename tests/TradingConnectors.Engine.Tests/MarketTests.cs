using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

public class MarketTests
{
    [Fact]
    public void Only_the_chains_transitions_are_allowed()
    {
        MarketStatus[] supported = [MarketStatus.Initializing, MarketStatus.Active, MarketStatus.FinalSettlement];
        List<string> changes = [];
        foreach (var (from, to) in supported.SelectMany(from => Enum.GetValues<MarketStatus>().Select(to => (from, to))))
        {
            var chain = new TestChain(TestChain.Market with { InitialStatus = from });
            chain.CommitStatus(to);

            Assert.Equal(chain.Engine.GetMarkets()[0].Status == to, chain.Seen<StatusChangeFailed>().Count == 0);
            changes.AddRange(chain.Seen<MarketStatusChanged>().Select(each => $"{from} {each.Status}"));
        }

        Assert.Equal(["Initializing Active", "Initializing FinalSettlement", "Active FinalSettlement", "FinalSettlement Initializing"], changes);
    }

    [Fact]
    public void A_new_market_takes_orders_only_once_its_block_is_committed()
    {
        var chain = new TestChain();
        var spec = TestChain.Market with { Id = new(7) };
        var bid = Buy("alice", 50, 100) with { Id = new(Account("alice"), 0, OrderKind.ShortTerm, spec.Id) };

        chain.Engine.AddMarket(spec);
        Assert.Same(ChainError.InvalidClob, chain.Engine.Place(bid));
        Assert.Contains("7 is taken", Assert.Throws<ArgumentException>(() => chain.Engine.AddMarket(spec)).Message);
        chain.Commit();
        chain.Place(bid);

        Assert.Contains(new MarketAdded(spec), chain.Events);
        Assert.Equal([new(new(100), 50)], chain.Engine.GetLevels(spec.Id, OrderSide.Buy, 5));
    }

    [Fact]
    public void Final_settlement_leaves_untouched_short_term_orders_and_a_TWAP_until_its_next_leg()
    {
        var chain = new TestChain();
        Order touched = Buy("alice", 50, 100), untouched = Buy("alice", 50, 90, clientId: 1), twap = Twap(Buy("carl", 50, 80));
        chain.Place(touched, untouched, twap, Sell("bob", 5, 100));

        chain.CommitStatus(MarketStatus.FinalSettlement);

        Assert.Equal([RemovalReason.InternalError], chain.RemovalsOf(touched));
        Assert.Equal([(90, 50)], chain.Levels(OrderSide.Buy));
        Assert.Equal(new(twap, ChainError.OrderConflictsWithClobPairStatus, null), Assert.Single(chain.Seen<TwapLegFailed>()));
        Assert.Null(chain.Engine.Cancel(Cancellation.Of(untouched)));
    }

    [Fact]
    public void Final_settlement_closes_the_bankrupt_at_their_own_price_and_the_rest_at_the_oracle_price()
    {
        // Zoe's 10 are worth 1,000 against a debt of 1,200, so they go for 1,200. Dave's 20 go for 2,000.
        var chain = new TestChain(Start with { Subaccounts = [Holder("dave", 0, 20), Holder("erin", 5_000, -30), Holder("zoe", -1_200, 10)] });

        chain.CommitStatus(MarketStatus.FinalSettlement);
        Assert.Equal((0, 20), chain.HoldingsOf("dave"));
        chain.Commit();

        Assert.Equal([(2_000, 0), (1_800, 0), (0, 0)], [chain.HoldingsOf("dave"), chain.HoldingsOf("erin"), chain.HoldingsOf("zoe")]);
        Assert.Equal([true, true], chain.Seen<OffsetCommitted>().Select(each => each.Offset.IsFinalSettlement));
    }
}
