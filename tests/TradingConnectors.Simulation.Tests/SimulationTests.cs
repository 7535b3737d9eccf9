using System.Globalization;
using TradingConnectors.Testing;

namespace TradingConnectors.Simulation.Tests;

public sealed class SimulationTests
{
    [Fact]
    public void A_fixed_set_of_seeds_shows_no_violation_and_reaches_every_floor()
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);

        Assert.True(new Campaign(firstSeed: 1, seeds: 12, ordersPerSeed: 400).Play(output), output.ToString());
    }

    // In this seed six exits wait out a halted chain, and the first four use up the share that is kept for exits.
    [Fact]
    [Slow]
    public void An_exit_that_waited_for_a_block_is_excused_if_other_exits_took_the_room_meanwhile() => Assert.Empty(Run.Play(seed: 448, orders: 1300).Violations);

    [Fact]
    public void The_same_seed_gives_the_same_event_log_byte_for_byte()
    {
        var first = Run.Play(seed: 3, orders: 400);

        Assert.NotEqual(0, first.Counts["crashes"]);
        Assert.Equal(first.Events, Run.Play(seed: 3, orders: 400).Events);
        Assert.NotEqual(first.Events[0], Run.Play(seed: 4, orders: 1).Events[0]);
    }

    [Fact]
    public void A_run_in_which_hardly_anything_happens_does_not_pass()
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);

        Assert.False(new Campaign(firstSeed: 1, seeds: 1, ordersPerSeed: 1).Play(output));
        Assert.Contains("'CutStream' is 0, under its floor of 1.", output.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_failure_is_printed_with_its_seed()
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        var campaign = new Campaign(firstSeed: 7, seeds: 1, ordersPerSeed: 50) { Wrap = _ => throw new IOException("No venue.") };

        Assert.False(campaign.Play(output));
        Assert.StartsWith("Seed 7 failed; repeat it with --replay 7 --orders 50", output.ToString(), StringComparison.Ordinal);
    }
}
