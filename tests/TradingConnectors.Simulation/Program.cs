using System.CommandLine;
using TradingConnectors.Simulation;
using TradingConnectors.Simulation.Deciding;

var seeds = NumberOption.Of("--seeds", "How many seeds to play.", 1_000, most: 10_000_000);
var firstSeed = NumberOption.Of("--first-seed", "The seed to begin with.", 1, most: 2_000_000_000);
var orders = NumberOption.Of("--orders", "How many orders each seed places.", 1_300, most: 5_000);
var replay = new Option<int?>("--replay") { Description = "Play this seed alone: its events go to standard output, its violations to standard error." };
var strategy = new Option<bool>("--strategy") { Description = "Run a stateful strategy in the loop, kill it at random, and check its decisions." };

var command = new RootCommand("Trades on the local exchange under faults, and checks that every order is accounted for.") { seeds, firstSeed, orders, replay, strategy };
command.SetAction(given =>
{
    var hasPassed = given.GetValue(replay) is { } seed
        ? Replay(seed, given.GetValue(orders), given.GetValue(strategy))
        : new Campaign(given.GetValue(firstSeed), given.GetValue(seeds), given.GetValue(orders)) { RunsStrategy = given.GetValue(strategy) }.Play(Console.Out);
    return hasPassed ? 0 : 1;
});
return command.Parse(args).Invoke(new() { ProcessTerminationTimeout = null });

static bool Replay(int seed, int orders, bool runsStrategy)
{
    var result = runsStrategy ? StrategyRun.Play(seed, orders) : Run.Play(seed, orders);
    Console.WriteLine(string.Join('\n', result.Events));
    foreach (var violation in result.Violations)
    {
        Console.Error.WriteLine(violation);
    }

    return result.Violations.Count == 0;
}
