using TradingConnectors.Simulation.Checking;

namespace TradingConnectors.Soak.Tests;

public sealed class SoakTests(ShortSoaks soaks) : IClassFixture<ShortSoaks>
{
    public static TheoryData<VenueName> Venues => [.. Enum.GetValues<VenueName>()];

    [Theory]
    [MemberData(nameof(Venues))]
    public void Every_order_is_accounted_for_under_harsh_faults_although_the_bots_are_killed(VenueName venue)
    {
        TestContext.Current.TestOutputHelper!.WriteLine(soaks[venue].ToString());

        Assert.Empty(soaks[venue].Violations);
    }

    [Theory]
    [MemberData(nameof(Venues))]
    public void The_promises_hold_on_a_small_account_under_the_limits_of_its_exchange(VenueName venue)
    {
        TestContext.Current.TestOutputHelper!.WriteLine(soaks[venue, isRationed: true].ToString());

        Assert.Empty(soaks[venue, isRationed: true].Violations);
    }

    [Theory]
    [MemberData(nameof(Venues))]
    public void An_event_that_a_crash_had_lost_or_repeated_would_be_caught(VenueName venue)
    {
        var evidence = Busiest(venue);
        var fill = evidence.Events.First(line => line.Contains("ORDER_FILLED", StringComparison.Ordinal));

        AssertBreaks(evidence with { Events = [.. evidence.Events.Except([fill])] }, Rule.EveryFillOnce, Rule.UnbrokenSequence);
        AssertBreaks(evidence with { Events = [.. evidence.Events, fill] }, Rule.EveryFillOnce, Rule.UnbrokenSequence, Rule.EventsInOrder);
    }

    [Theory]
    [MemberData(nameof(Venues))]
    public void A_connector_that_had_stopped_halfway_would_be_caught(VenueName venue)
    {
        var evidence = Busiest(venue);
        var untilFirstFill = evidence.Events.TakeWhile(line => !line.Contains("ORDER_FILLED", StringComparison.Ordinal));
        var untouched = new AccountView { Positions = new Dictionary<string, decimal>(), Balance = SoakSandbox.LargeDeposit };

        AssertBreaks(evidence with { Events = [.. untilFirstFill], Connector = untouched }, Rule.EveryFillOnce, Rule.EveryOrderSettled, Rule.SameAccount);
    }

    [Theory]
    [MemberData(nameof(Venues))]
    public void A_short_run_is_under_the_floors_of_a_full_one(VenueName venue)
    {
        var missed = Checker.CheckFloors(soaks[venue].Counts, Counts.FloorsFor(soaks[venue].Plan with { Orders = 100_000, Kills = 1_000 }));

        Assert.All(
            [Counts.Arrived, Counts.Fills, Counts.Kills, Counts.ExitsArrived, Counts.Readings, Counts.Withdrawals, Counts.Outages],
            name => Assert.Contains(missed, violation => violation.Detail.Contains($"'{name}'", StringComparison.Ordinal)));
    }

    private static void AssertBreaks(Evidence evidence, params Rule[] rules) =>
        Assert.Superset(rules.ToHashSet(), Checker.Check(evidence).Select(violation => violation.Rule).ToHashSet());

    private Evidence Busiest(VenueName venue) => soaks[venue].Evidence.MaxBy(evidence => evidence.Ledger.Fills.Count)!;
}
