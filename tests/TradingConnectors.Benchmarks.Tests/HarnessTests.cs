namespace TradingConnectors.Benchmarks.Tests;

public sealed class HarnessTests
{
    [Fact]
    public void A_ratio_compares_within_rounds_so_a_change_of_speed_does_not_move_it()
    {
        var (ours, baseline) = (new Timing("ours"), new Timing("baseline"));
        foreach (var (our, their) in new[] { (11, 10), (11, 10), (22, 10), (22, 20), (22, 20) })
        {
            ours.Add(RoundOf([our]));
            baseline.Add(RoundOf([their]));
        }

        Assert.Equal((1.1, 1.1, 2.2), (ours.MedianOver(baseline), ours.MeanOver(baseline), ours.Median / baseline.Median));
    }

    [Fact]
    public void The_median_and_p99_are_over_all_samples_and_the_mean_is_that_of_the_median_round()
    {
        var timing = new Timing("any");
        timing.Add(RoundOf(Enumerable.Repeat(10, 98).Append(500).Append(520)));
        timing.Add(RoundOf(Enumerable.Repeat(12, 100)));
        timing.Add(RoundOf(Enumerable.Repeat(30, 98).Append(900).Append(900)));

        Assert.Equal((12, 500, 20, 50_000_000, null), (timing.Median, timing.P99, timing.Mean, timing.PerSecond, timing.AllocatedBytes));
    }

    [Fact]
    public void Allocations_are_counted_for_each_operation()
    {
        var (timing, round) = (new Timing("any"), new Round());
        round.Time(10, () => GC.KeepAlive(new byte[1_000_000]));
        timing.Add(round);

        Assert.InRange(timing.AllocatedBytes!.Value, 100_000, 101_000);
    }

    [Fact]
    public async Task Contenders_take_turns_at_going_first()
    {
        List<string> turns = [];
        Contender Named(string name) => new(name, round => round.Time(1, () => turns.Add(name)));

        await new Bench([], isQuick: true).InterleaveAsync(rounds: 2, Named("ours"), Named("theirs"));

        Assert.Equal(["ours", "theirs", "theirs", "ours"], turns);
    }

    [Fact]
    public async Task A_missed_target_is_shown_and_a_case_that_is_not_wanted_does_not_run()
    {
        var run = await RunAsync(["low", "high"], new Fixed(Target.AtMost("low", 1.5), () => 1.5), new Fixed(Target.AtLeast("high", 25), () => 24.9), Broken("other"));

        Assert.True(run.HasPassed);
        Assert.Matches(@"low +1\.500 +at most 1\.5 +holds\s+high +24\.900 +at least 25 +MISSED", run.Output);
        Assert.Equal("""{"low":1.5,"high":24.9}""", run.Json);
    }

    [Fact]
    public async Task A_wrong_result_fails_the_run_and_gives_no_figure_but_the_other_cases_go_on()
    {
        var run = await RunAsync(["wrong", "right"], Broken("wrong"), new Fixed(Target.Unbounded("right"), () => 2));

        Assert.Equal((false, "wrong: It is broken.", """{"right":2}"""), (run.HasPassed, run.Errors.Trim(), run.Json));
    }

    [Fact]
    public async Task A_script_whose_package_is_absent_says_what_to_install()
    {
        var absent = await Assert.ThrowsAsync<NotInstalledException>(() => NodeScript.StartAsync("order-book.ts", "an-absent-package"));

        Assert.Contains("run `npm ci` in tests/clients", absent.Message, StringComparison.Ordinal);
    }

    private static Fixed Broken(string key) => new(Target.Unbounded(key), () => throw new CaseFailedException("It is broken."));

    private static Round RoundOf(IEnumerable<int> costs)
    {
        var round = new Round();
        foreach (var cost in costs)
        {
            round.Add(operations: 2, 2 * cost);
        }

        return round;
    }

    private static async Task<(bool HasPassed, string Output, string Errors, string Json)> RunAsync(string[] keys, params BenchmarkCase[] cases)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        var bench = new Bench(keys, isQuick: false);
        var hasPassed = await Suite.RunAsync(cases, bench, new(output), errors);
        return (hasPassed, output.ToString(), errors.ToString(), Report.ToJson(bench.Figures));
    }

    private sealed class Fixed(Target target, Func<double> figure) : BenchmarkCase
    {
        public override IReadOnlyList<Target> Targets => [target];

        public override Task RunAsync(Bench bench)
        {
            bench.Record(target, figure());
            return Task.CompletedTask;
        }
    }
}
