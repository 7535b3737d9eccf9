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
    public const string ExitsArrived = "exits that reached the exchange";
    public const string Readings = "books, marks and balances read";
    public const string Withdrawals = "times a book or mark was withdrawn";
    public const string Outages = "outages of market data";

    private const string Elsewhere = "orders placed elsewhere";
    private const string Modifications = "modifications that took effect";
    private const string AttachedExits = "attached exits";
    private const string Fired = "triggers that fired";
    private const string Twaps = "TWAPs";
    private const string WholeTwaps = "TWAPs that executed in full";
    private const string Unconfirmed = "times an order was unconfirmed";
    private const string ExitsNotReady = "exits placed while not ready";
    private const string Recognised = "readings found in the exchange's record";
    private const string RateLimited = "orders that failed on a rate limit";
    private const string NoSlot = "orders that failed on the equity tier";

    /// <summary>The counts that an outage adds to.</summary>
    public static IEnumerable<string> OfOutages => [Outages, Withdrawals, ExitsNotReady];

    public static OrderedDictionary<string, long> Of(SupervisedBot bot, Books books)
    {
        var own = books.Orders.Values.Where(order => bot.Transcript.TagOf(order.First.Terms) is not null).ToList();
        var exits = bot.Transcript.Placements.Where(placement => placement.ExitPlacedAt is not null).Select(placement => placement.Tag).ToHashSet();
        return new()
        {
            ["orders placed"] = bot.Transcript.OrdersPlaced,
            [Arrived] = own.Count(order => order.Replaced is null),
            [Elsewhere] = books.Orders.Count - own.Count,
            [Modifications] = own.Count(order => order is { Replaced: not null, WasTurnedAway: false }),
            [AttachedExits] = own.Count(order => order.IsExit),
            [Fired] = own.Count(order => order.HasFired),
            [Twaps] = own.Count(order => order.IsTwap),
            [WholeTwaps] = own.Count(order => order.IsTwap && order.Executed == order.Terms.Amount),
            [Fills] = books.Fills.Count,
            ["funding payments"] = books.Funding.Count,
            [Kills] = bot.Kills,
            ["events"] = bot.Transcript.LastSequence,
            [Unconfirmed] = bot.Transcript.CountOf("ORDER_UNCONFIRMED"),
            [RateLimited] = bot.Transcript.CountOf("RATE_LIMITED"),
            [NoSlot] = bot.Transcript.CountOf("OPEN_ORDER_LIMIT"),
            ["orders that failed for lack of funds"] = bot.Transcript.CountOf("INSUFFICIENT_FUNDS"),
            ["exits placed"] = exits.Count,
            [ExitsNotReady] = bot.Transcript.ExitsWhileNotReady,
            [ExitsArrived] = own.Count(order => order.Replaced is null && exits.Contains(bot.Transcript.TagOf(order.Terms)!)),
            [Readings] = bot.Transcript.ReadingCount,
            [Recognised] = bot.Transcript.RecognisedReadings,
            [Withdrawals] = bot.Transcript.Withdrawals,
        };
    }

    public static IEnumerable<Fault> FaultsOn(VenueName venue) => Enum.GetValues<Fault>().Where(fault => venue == VenueName.Dydx || fault < Fault.HaltedChain);

    /// <summary>The counts that are under their floors, as scaled to the share of its orders that the run has placed.</summary>
    public static HashSet<string> Behind(IReadOnlyDictionary<string, long> counts, SoakPlan plan)
    {
        var progress = Math.Min(1, (double)counts[Arrived] / plan.Orders);
        return [.. FloorsFor(plan).Where(floor => counts[floor.Key] < floor.Value * progress).Select(floor => floor.Key)];
    }

    /// <summary>
    /// A whole TWAP takes five minutes, and filling an allowance or a tier over one, so only a long run owes those. Funding comes
    /// once, whether or not a bot has traded by then, and has no floor.
    /// </summary>
    public static Dictionary<string, long> FloorsFor(SoakPlan plan)
    {
        var floors = new Dictionary<string, long>
        {
            [Arrived] = plan.Orders,
            [Kills] = plan.Kills,
            [Fills] = OnePer(plan.IsRationed ? 10 : 4),
            [ExitsArrived] = OnePer(20),
            [ExitsNotReady] = OnePer(200),
            [Readings] = OnePer(4),
            [Recognised] = OnePer(8),
            [Withdrawals] = Math.Max(OnePer(1_000), plan.IsRationed ? plan.Kills : 0),
        };
        if (plan.IsRationed)
        {
            floors[Outages] = Math.Max(1, plan.Kills);
            floors[RateLimited] = plan.Orders / 50;
            floors[NoSlot] = plan.Venue == VenueName.Dydx ? plan.Orders / 50 : 0;
            return floors;
        }

        foreach (var fault in FaultsOn(plan.Venue))
        {
            floors[fault.ToString()] = OnePer(5_000);
        }

        floors[Outages] = plan.Orders / 5_000;
        floors[Elsewhere] = OnePer(100);
        floors[Unconfirmed] = OnePer(100);
        floors[Fired] = OnePer(100);
        floors[Twaps] = OnePer(400);
        floors[WholeTwaps] = plan.Orders / 5_000;
        floors[Modifications] = plan.Venue == VenueName.Hyperliquid ? OnePer(50) : 0;
        floors[AttachedExits] = plan.Venue == VenueName.Hyperliquid ? OnePer(100) : 0;
        return floors;

        long OnePer(int orders) => Math.Max(1, plan.Orders / orders);
    }
}
