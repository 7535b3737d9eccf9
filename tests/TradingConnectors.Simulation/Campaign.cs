using TradingConnectors.Simulation.Checking;
using TradingConnectors.Simulation.Deciding;
using TradingConnectors.Venues;

namespace TradingConnectors.Simulation;

/// <summary>Plays a range of seeds, each on a thread to itself, and adds them up.</summary>
internal sealed class Campaign(int firstSeed, int seeds, int ordersPerSeed)
{
    private const int ViolationsShown = 5;

    private readonly Lock _gate = new();
    private readonly OrderedDictionary<string, long> _totals = [];
    private int _playedSeeds;
    private int _failedSeeds;

    public Func<Venue, Venue> Wrap { get; init; } = venue => venue;

    /// <summary>Whether the seeds run a strategy in the loop, and not the bare connector.</summary>
    public bool RunsStrategy { get; init; }

    /// <summary>Writes each failure with its seed, and then the totals. True if there was no violation.</summary>
    public bool Play(TextWriter output)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, seeds, options, index => Add(firstSeed + index, PlaySeed(firstSeed + index), output));
        foreach (var (name, count) in _totals)
        {
            output.WriteLine(FormattableString.Invariant($"{count,12:N0}  {name}"));
        }

        var orders = (long)seeds * ordersPerSeed;
        var shortfalls = Checker.CheckFloors(_totals, RunsStrategy ? StrategyCounts.FloorsFor(orders) : Counts.FloorsFor(orders));
        foreach (var shortfall in shortfalls)
        {
            output.WriteLine(shortfall);
        }

        output.WriteLine(FormattableString.Invariant($"{seeds:N0} seeds, {_failedSeeds:N0} with a violation, {shortfalls.Count} floors missed."));
        return _failedSeeds == 0 && shortfalls.Count == 0;
    }

    private RunResult PlaySeed(int seed) => RunsStrategy ? StrategyRun.Play(seed, ordersPerSeed) : Run.Play(seed, ordersPerSeed, Wrap);

    private void Add(int seed, RunResult result, TextWriter output)
    {
        lock (_gate)
        {
            foreach (var (name, count) in result.Counts)
            {
                _totals[name] = _totals.GetValueOrDefault(name) + count;
            }

            if (result.Violations.Count > 0)
            {
                _failedSeeds++;
                output.WriteLine(FormattableString.Invariant($"Seed {seed} failed; repeat it with --replay {seed} --orders {ordersPerSeed}{(RunsStrategy ? " --strategy" : "")}"));
                foreach (var violation in result.Violations.Take(ViolationsShown))
                {
                    output.WriteLine($"  {violation}");
                }
            }

            if (++_playedSeeds % 100 == 0 && _playedSeeds < seeds)
            {
                output.WriteLine(FormattableString.Invariant($"{_playedSeeds:N0} of {seeds:N0} seeds played."));
            }
        }
    }
}
