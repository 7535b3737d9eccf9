using TradingConnectors.Testing;

namespace TradingConnectors.Local.Tests;

/// <summary>
/// The connector's profit equals the change in the exchange's equity. Prices and amounts lie on grids whose products are
/// whole millionths of a USDC, so only two things are rounded: the chain rounds each hour's funding against the account, by less
/// than a millionth, while the payment is reported exactly; and a deleveraging's price is reported to 12 decimals.
/// </summary>
public sealed class ProfitPropertyTests
{
    private const decimal FundingRounding = 0.000001m;
    private const decimal PriceRounding = 0.000000000001m;

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(188)] // A position is corrected at an estimated price, and its fill comes later.
    public Task Profit_equals_the_change_in_equity(int seed) => PlayAsync(seed);

    [Slow]
    [Fact]
    public async Task Profit_equals_the_change_in_equity_through_faults_crashes_funding_and_liquidations()
    {
        List<ProfitRun> runs = [];
        for (var seed = 2; seed < 14; seed++)
        {
            runs.Add(await PlayAsync(seed));
        }

        var events = runs.SelectMany(run => run.Events).ToList();
        Assert.InRange(runs.Sum(run => run.Crashes), runs.Count, int.MaxValue);
        Assert.Equal(4, events.OfType<OrderFilled>().DistinctBy(fill => fill.Tag).Count());
        Assert.Contains(events, e => e is OrderFilled { Fee: < 0 });
        Assert.Contains(events, e => e is OrderFilled { Order.IsExternal: true });
        Assert.Contains(events, e => e is OrderUnconfirmed);
        Assert.Contains(events, e => e is FundingPaid);
        Assert.Contains(events, e => e is ExternalFill { Origin: FillOrigin.Liquidation });
        Assert.Contains(events, e => e is ExternalFill { Origin: FillOrigin.Deleveraging });
    }

    [Fact]
    public async Task A_seed_repeats()
    {
        var (first, second) = (await PlayAsync(seed: 1, rounds: 1), await PlayAsync(seed: 1, rounds: 1));

        Assert.Equal(first.Events.Select(e => e.ToJson()), second.Events.Select(e => e.ToJson()));
    }

    private static async Task<ProfitRun> PlayAsync(int seed, int rounds = 3)
    {
        TestContext.Current.TestOutputHelper?.WriteLine($"Seed {seed}");
        var hasFunding = seed % 4 != 0;
        await using var run = new ProfitRun(seed, hasFunding);
        for (var round = 0; round < rounds; round++)
        {
            run.Trade(seconds: 90);
            var profit = run.CatchUp();

            var offsetError = run.DeleveragedAmount * PriceRounding;
            var fundingError = hasFunding ? run.FundingHours * FundingRounding : 0;
            Assert.InRange(profit.Total.Net!.Value - run.ChangeInEquity, -offsetError, offsetError + fundingError);
            Assert.False(profit.Total.IsEstimated);
            AssertPartsAddUp(profit, run);
        }

        return run;
    }

    private static void AssertPartsAddUp(ProfitReport profit, ProfitRun run)
    {
        Assert.Equal(Sum([profit.Total]), Sum(profit.ByPair));
        Assert.Equal(Sum([profit.Total]), Sum([.. profit.ByTag.Select(each => each.Tag).Distinct().Select(profit.ForTag)]));
        foreach (var pair in profit.ByPair)
        {
            var tags = profit.ByTag.Where(tag => tag.TradingPair == pair.TradingPair).ToList();
            Assert.Equal(Sum([pair]), Sum(tags));
            Assert.Equal((run.PositionIn(pair.TradingPair!), pair.Position), (pair.Position, tags.Sum(tag => tag.Position)));
        }
    }

    private static (decimal Net, decimal Fees, decimal Funding, decimal Volume) Sum(IReadOnlyList<ProfitSummary> parts) =>
        (parts.Sum(part => part.Net!.Value), parts.Sum(part => part.Fees), parts.Sum(part => part.Funding), parts.Sum(part => part.Volume));
}
