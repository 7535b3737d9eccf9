using TradingConnectors.Local;
using TradingConnectors.Soak.Exchanges;
using TradingConnectors.Soak.Supervision;

namespace TradingConnectors.Soak;

/// <summary>What is counted in a soak, and the least that it must reach to prove anything. What the exchange can count, it does.</summary>
internal static class Counts
{
    public const string Arrived = "orders that reached the exchange";
    public const string Fills = "fills";
    public const string Kills = "kills";

    private const string Elsewhere = "orders placed elsewhere";
    private const string Modifications = "modifications that took effect";
    private const string Exits = "attached exits";
    private const string Fired = "triggers that fired";
    private const string Twaps = "TWAPs";
    private const string WholeTwaps = "TWAPs that executed in full";
    private const string Unconfirmed = "times an order was unconfirmed";

    public static OrderedDictionary<string, long> Of(SupervisedBot bot, Books books)
    {
        var own = books.Orders.Values.Where(order => bot.Transcript.TagOf(order.First.Terms) is not null).ToList();
        return new()
        {
            ["orders placed"] = bot.Transcript.OrdersPlaced,
            [Arrived] = own.Count(order => order.Replaced is null),
            [Elsewhere] = books.Orders.Count - own.Count,
            [Modifications] = own.Count(order => order is { Replaced: not null, WasTurnedAway: false }),
            [Exits] = own.Count(order => order.IsExit),
            [Fired] = own.Count(order => order.HasFired),
            [Twaps] = own.Count(order => order.IsTwap),
            [WholeTwaps] = own.Count(order => order.IsTwap && order.Executed == order.Terms.Amount),
            [Fills] = books.Fills.Count,
            ["funding payments"] = books.Funding.Count,
            [Kills] = bot.Kills,
            ["events"] = bot.Transcript.LastSequence,
            [Unconfirmed] = bot.Transcript.CountOf("ORDER_UNCONFIRMED"),
        };
    }

    public static IEnumerable<Fault> FaultsOn(VenueName venue) => Enum.GetValues<Fault>().Where(fault => venue == VenueName.Dydx || fault < Fault.HaltedChain);

    /// <summary>A whole TWAP takes five minutes, so only a long run owes one. Funding comes once, whether or not a bot has traded by then, and has no floor.</summary>
    public static Dictionary<string, long> FloorsFor(SoakPlan plan)
    {
        var floors = FaultsOn(plan.Venue).ToDictionary(fault => fault.ToString(), _ => OnePer(5_000));
        floors[Arrived] = plan.Orders;
        floors[Kills] = plan.Kills;
        floors[Fills] = OnePer(4);
        floors[Elsewhere] = OnePer(100);
        floors[Unconfirmed] = OnePer(100);
        floors[Fired] = OnePer(100);
        floors[Twaps] = OnePer(400);
        floors[WholeTwaps] = plan.Orders / 5_000;
        floors[Modifications] = plan.Venue == VenueName.Hyperliquid ? OnePer(50) : 0;
        floors[Exits] = plan.Venue == VenueName.Hyperliquid ? OnePer(100) : 0;
        return floors;

        long OnePer(int orders) => Math.Max(1, plan.Orders / orders);
    }
}
