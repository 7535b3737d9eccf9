namespace TradingConnectors.Engine.Tests;

public class RandomFlowTests
{
    // Each is about half of what the least busy seed gives.
    private static readonly Dictionary<string, int> Floors = new()
    {
        ["ShortTerm taker"] = 90,
        ["LongTerm taker"] = 18,
        ["Conditional taker"] = 15,
        ["TwapSuborder taker"] = 28,
        ["Liquidation taker"] = 9,
        ["Liquidation with a shortfall"] = 1,
        ["Deleveraging"] = 1,
        ["Final settlement"] = 10,
        ["FundingAccrued"] = 60,
        ["FundingSettled"] = 30,
        ["OrderTriggered"] = 100,
        ["TwapLegPlaced"] = 90,
        ["TwapLegFailed"] = 5,
        ["TWAP ended as Filled"] = 1,
        ["TWAP ended as Expired"] = 18,
        ["TWAP ended as UserCanceled"] = 12,
        ["PlacementFailed"] = 4,
        ["CancellationFailed"] = 1,
        ["MarketAdded"] = 1,
        ["MarketStatusChanged"] = 9,
        ["OraclePriceChanged"] = 450,
        ["Restarted"] = 12,
        ["TradeDiscarded"] = 5,
        ["Removed as Expired"] = 160,
        ["Removed as FinalSettlement"] = 3,
        ["Removed as ImmediateOrCancelWouldRestOnBook"] = 70,
        ["Removed as PostOnlyWouldCrossMakerOrder"] = 13,
        ["Removed as ReduceOnlyResize"] = 25,
        ["Removed as Replaced"] = 1,
        ["Removed as SelfTradeError"] = 55,
        ["Removed as Undercollateralized"] = 45,
        ["Removed as UserCanceled"] = 14,
        ["ErrBlockRateLimitExceeded"] = 13,
        ["ErrOrderWouldExceedMaxOpenOrdersEquityTierLimit"] = 45,
    };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void Random_flow_conserves_money_never_crosses_or_overfills_repeats_exactly_and_leaves_nothing_behind(uint seed)
    {
        var run = new FlowRun(new(seed, isExtreme: false));

        run.Play(4_000);

        Assert.All(Floors, floor => Assert.InRange(run.Counts.GetValueOrDefault(floor.Key), floor.Value, int.MaxValue));
        Assert.NotEqual(0, run.Engine.CountRememberedIds());
        for (var block = 0; block < 81; block++)
        {
            run.Engine.CommitBlock(run.Engine.Time + 100);
        }

        Assert.Equal(0, run.Engine.CountRememberedIds());
    }

    [Fact]
    public void The_same_holds_at_the_ends_of_every_range()
    {
        var runs = Enumerable.Range(1, 12).Select(seed => new FlowRun(new((uint)seed, isExtreme: true))).ToList();

        runs.ForEach(run => run.Play(1_000));

        string[] features = ["ShortTerm taker", "Conditional taker", "TwapSuborder taker", "Liquidation taker", "Deleveraging", "Final settlement", "FundingSettled", "Restarted"];
        Assert.All(features, feature => Assert.InRange(runs.Sum(run => run.Counts.GetValueOrDefault(feature)), 10, int.MaxValue));
    }
}
