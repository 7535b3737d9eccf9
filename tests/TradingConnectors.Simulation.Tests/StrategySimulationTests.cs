using System.Globalization;
using TradingConnectors.Simulation.Checking;
using TradingConnectors.Simulation.Deciding;
using TradingConnectors.Testing;

namespace TradingConnectors.Simulation.Tests;

public sealed class StrategySimulationTests
{
    [Fact]
    public void A_strategy_that_is_killed_at_random_repeats_and_loses_nothing_and_never_sees_ahead()
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);

        Assert.True(new Campaign(firstSeed: 1, seeds: 4, ordersPerSeed: 150) { RunsStrategy = true }.Play(output), output.ToString());
    }

    [Fact]
    public void The_same_seed_tells_the_strategy_the_same_events_byte_for_byte()
    {
        var first = StrategyRun.Play(seed: 2, orders: 60);

        Assert.NotEqual(0, first.Counts[StrategyCounts.Kills]);
        Assert.Equal(first.Events, StrategyRun.Play(seed: 2, orders: 60).Events);
    }

    [Slow]
    [Theory]
    [InlineData(nameof(Sabotage.ReadsLivePosition), Rule.AsOfEvent)]
    [InlineData(nameof(Sabotage.SendsAtOnce), Rule.NoDecisionTwice)]
    [InlineData(nameof(Sabotage.ForgetsUnsentOrders), Rule.NoDecisionLost)]
    [InlineData(nameof(Sabotage.ForgetsAgeOfOrders), Rule.NoStaleOrder)]
    [InlineData(nameof(Sabotage.ForgetsCandles), Rule.EveryCandleOnce)]
    [InlineData(nameof(Sabotage.SkipsMissedEvents), Rule.EveryEventOnce)]
    [InlineData(nameof(Sabotage.RepeatsEvents), Rule.EveryEventOnce)]
    public void A_safeguard_that_is_taken_away_is_noticed_within_20_seeds(string sabotage, Rule rule) => Assert.Contains(
        Enumerable.Range(1, 20).SelectMany(seed => StrategyRun.Play(seed, orders: 100, Enum.Parse<Sabotage>(sabotage)).Violations),
        violation => violation.Rule == rule);
}
