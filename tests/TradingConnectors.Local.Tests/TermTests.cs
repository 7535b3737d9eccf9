using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public class TermTests : SteppedExchangeTest
{
    private static readonly OrderRequest ShortTerm = Bid(1, 59_000) with { Term = OrderTerm.ShortTerm, Lifetime = TimeSpan.FromSeconds(10) };

    public static TheoryData<string> Rules => [.. Contradictions.Keys];

    private static Dictionary<string, OrderRequest> Contradictions => new()
    {
        ["short-term window of 40 blocks, 10 seconds"] = ShortTerm with { Lifetime = TimeSpan.FromMilliseconds(10_001) },
        ["needs a lifetime"] = ShortTerm with { Lifetime = null },
        ["cannot be short-term"] = ShortTerm with { Trigger = OrderTrigger.StopLoss(61_000) },
        ["cannot be long-term"] = Immediate(ShortTerm) with { Term = OrderTerm.LongTerm },
        ["A TWAP is a limit or a market order"] = Twap(Bid(1, 59_000)) with { Type = OrderType.PostOnly },
        ["trigger price"] = Market(Side.Buy, 1) with { Trigger = OrderTrigger.StopLoss(-1) },
        ["at most 10^14"] = Market(Side.Buy, 1) with { Trigger = OrderTrigger.StopLoss(decimal.MaxValue) },
    };

    [Fact]
    public async Task A_long_term_order_with_a_short_lifetime_ends_with_the_block_after_its_cancel_and_a_short_term_one_does_not()
    {
        var ids = Alice.Place([ShortTerm, ShortTerm with { Term = OrderTerm.LongTerm }]);
        await Exchange.StepAsync();

        Alice.Cancel(ids[0]);
        Alice.Cancel(ids[1]);
        await Exchange.StepAsync();

        Assert.Equal([OrderState.PendingCancel, OrderState.Cancelled], ids.Select(id => Outcome(id).State));
    }

    [Fact]
    public async Task A_long_term_order_placed_on_the_exchange_waits_for_its_block_and_expires_by_time()
    {
        var id = Exchange.Place("alice", Bid(1, 59_000) with { Term = OrderTerm.LongTerm });
        Assert.Empty(Exchange.GetOrderBook(Btc).Bids);

        await Exchange.StepAsync(3);
        Assert.Equal((OrderState.Open, OrderTerm.LongTerm), (Alice.GetOrder(id)!.State, Alice.GetOrder(id)!.Term));
        await Exchange.StepAsync();
        Assert.Equal(EndReason.Expired, Alice.GetOrder(id)!.EndReason);
    }

    [Theory]
    [MemberData(nameof(Rules))]
    public void Terms_at_odds_with_each_other_are_refused_by_name_with_and_without_a_connector(string rule)
    {
        var id = Alice.Place(Contradictions[rule]);

        Assert.Equal("Failed InvalidOrder", Story(id));
        Assert.Contains(rule, Alice.GetOrder(id)!.EndMessage);
        Assert.Contains(rule, Assert.Throws<ArgumentException>(() => Exchange.Place("bob", Contradictions[rule])).Message);
    }
}
