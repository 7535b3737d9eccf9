using System.CommandLine;
using TradingConnectors.Simulation;
using TradingConnectors.Soak;
using TradingConnectors.Soak.Bots;

if (args is [BotProgram.Command])
{
    await BotProgram.RunAsync();
    return 0;
}

var venue = new Argument<VenueName>("venue") { Description = "The venue to soak." };
var seed = NumberOption.Of("--seed", "Fixes the choices of market, faults and bots, but not their timing.", 1, most: 2_000_000_000);
var orders = NumberOption.Of("--orders", "How many orders have to reach the exchange.", 20_000, most: 100_000);
var kills = NumberOption.Of("--kills", "How often a bot has to be killed.", 50, most: 1_000);
var bots = NumberOption.Of("--bots", "How many bots trade at once, each on its own account.", 8, most: 20);

var command = new RootCommand("Kills bots that trade on the sandbox under harsh faults, and checks the promises. A smaller run beside it has rate limits and a small account.") { venue, seed, orders, kills, bots };
command.SetAction(async (given, cancellationToken) =>
{
    var plan = new SoakPlan
    {
        Venue = given.GetValue(venue),
        Seed = given.GetValue(seed),
        Orders = given.GetValue(orders),
        Kills = given.GetValue(kills),
        Bots = given.GetValue(bots),
    };
    var results = await Task.WhenAll(plan.WithRationed().Select(each => SoakRun.PlayAsync(each, Console.Out, cancellationToken)));
    Console.WriteLine(string.Join("\n\n", results.AsEnumerable()));
    return Array.TrueForAll(results, result => result.Violations.Count == 0) ? 0 : 1;
});
return await command.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = TimeSpan.FromSeconds(30) });
