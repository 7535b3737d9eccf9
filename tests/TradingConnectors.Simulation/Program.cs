using System.CommandLine;
using TradingConnectors.Simulation;

var seeds = Number("--seeds", "How many seeds to play.", 1_000, most: 10_000_000);
var firstSeed = Number("--first-seed", "The seed to begin with.", 1, most: 2_000_000_000);
var orders = Number("--orders", "How many orders each seed places.", 1_300, most: 5_000);
var replay = new Option<int?>("--replay") { Description = "Play this seed alone: its events go to standard output, its violations to standard error." };

var command = new RootCommand("Trades on the local exchange under faults, and checks that every order is accounted for.") { seeds, firstSeed, orders, replay };
command.SetAction(given =>
{
    var hasPassed = given.GetValue(replay) is { } seed
        ? Replay(seed, given.GetValue(orders))
        : new Campaign(given.GetValue(firstSeed), given.GetValue(seeds), given.GetValue(orders)).Play(Console.Out);
    return hasPassed ? 0 : 1;
});
return command.Parse(args).Invoke(new() { ProcessTerminationTimeout = null });

static bool Replay(int seed, int orders)
{
    var result = Run.Play(seed, orders);
    Console.WriteLine(string.Join('\n', result.Events));
    foreach (var violation in result.Violations)
    {
        Console.Error.WriteLine(violation);
    }

    return result.Violations.Count == 0;
}

static Option<int> Number(string name, string description, int byDefault, int most) => new(name)
{
    Description = description,
    DefaultValueFactory = _ => byDefault,
    CustomParser = given =>
    {
        if (!int.TryParse(given.Tokens[0].Value, out var value) || value < 1 || value > most)
        {
            given.AddError(FormattableString.Invariant($"{name} must be a whole number from 1 to {most:N0}."));
        }

        return value;
    },
};
