using TradingConnectors.Local;
using TradingConnectors.Simulation.Checking;
using TradingConnectors.Simulation.World;

namespace TradingConnectors.Simulation;

/// <summary>What is counted in a run, and the least that a set of runs must reach to prove anything.</summary>
internal static class Counts
{
    private const string Placed = "orders placed";
    private const string Arrived = "orders that reached the exchange";
    private const string Fills = "fills";
    private const string Unconfirmed = "times an order was unconfirmed";
    private const string Crashes = "crashes";
    private const string Elsewhere = "orders placed elsewhere";
    private const string Forced = "forced fills";
    private const string Payments = "funding payments";
    private const string Stops = "orderly restarts";
    private const string FullDisks = "times the disk was full";
    private const string Exits = "exits placed";
    private const string Readings = "books, prices and balances whose age was checked";
    private const string Withdrawals = "times a book was found withdrawn";

    private static readonly Fault[] Faults = [.. FaultTraits.InProcess];

    public static OrderedDictionary<string, long> Of(Bot bot, ExchangeLedger ledger, FaultPlan faults, SlowDisk disk, Freshness freshness, bool wasStarved)
    {
        var counts = new OrderedDictionary<string, long>
        {
            [Placed] = bot.Placements.Count,
            [Arrived] = ledger.Orders.Count(order => order.Tag is not null),
            [Elsewhere] = ledger.Orders.Count(order => order.Tag is null),
            [Exits] = bot.Placements.Count(placement => placement.ExitPlacedAt is not null),
            [Readings] = freshness.Readings.Count,
            [Withdrawals] = freshness.Withdrawals,
            [Fills] = ledger.Fills.Count,
            [Forced] = ledger.Fills.Count(fill => fill.ExchangeOrderId is null),
            [Payments] = ledger.Funding.Count,
            [Crashes] = bot.Crashes,
            [Stops] = bot.Stops,
            [FullDisks] = disk.TimesFull,
            ["starts that failed"] = bot.FailedStarts,
            ["seeds whose faults were stopped early"] = wasStarved ? 1 : 0,
            ["events"] = bot.Events.Count,
            [Unconfirmed] = bot.Events.Count(line => line.StartsWith("""{"type":"ORDER_UNCONFIRMED""", StringComparison.Ordinal)),
        };
        Array.ForEach(Faults, fault => counts[fault.ToString()] = faults.TimesFired(fault));
        return counts;
    }

    /// <summary>The floors for so many orders in all. Each fault, and a crash, is owed once in 5,000 orders, and what is rarer once in 20,000.</summary>
    public static Dictionary<string, long> FloorsFor(long orders)
    {
        var floors = Faults.Select(fault => fault.ToString()).Append(Crashes).ToDictionary(name => name, _ => Math.Max(1, orders / 5_000));
        Array.ForEach([Forced, Payments, Stops, FullDisks], name => floors[name] = orders / 20_000);
        floors[Elsewhere] = orders / 100;
        floors[Exits] = orders / 20;
        floors[Readings] = orders;
        floors[Withdrawals] = orders / 1_000;
        floors[Placed] = orders;
        floors[Arrived] = orders / 2;
        floors[Fills] = orders / 4;
        floors[Unconfirmed] = orders / 100;
        return floors;
    }
}
