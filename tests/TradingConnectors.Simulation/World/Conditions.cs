using TradingConnectors.Local;

namespace TradingConnectors.Simulation.World;

/// <summary>Draws what differs from seed to seed besides the trading: the exchange's rules, the connector's options and the mix of faults.</summary>
internal static class Conditions
{
    /// <summary>Up to ten minutes before a full hour, so that many runs meet a funding payment.</summary>
    public static DateTimeOffset Start(Random random) => new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero).AddSeconds(-random.Next(600));

    public static LocalExchangeOptions Exchange(Random random) => new()
    {
        Seed = random.Next(),
        BlockInterval = TimeSpan.FromMilliseconds(random.GetItems([250, 500, 1_000, 1_000, 1_000, 1_000], 1)[0]),
        EquityTiers = random.Next(4) == 0,
        RateLimits = random.Next(5) == 0,
    };

    /// <summary>One account in five is small enough for the lowest equity tiers, and to run out of margin.</summary>
    public static decimal Funds(Random random) => random.Next(5) == 0 ? random.GetItems([2_000m, 20_000m], 1)[0] : 1_000_000m;

    public static ConnectorOptions Connector(Random random, SlowDisk disk) => new()
    {
        TradingPairs = random.Next(2) == 0 ? ["ETH-USD"] : [],
        MaxAttempts = random.Next(1, 5),
        AttemptTimeout = TimeSpan.FromSeconds(random.Next(1, 6)),
        MaxRequestsInFlight = random.Next(4) == 0 ? 4 : 16,
        MaxQueuedOrders = random.Next(5) == 0 ? 8 : 10_000,
        ReconcileInterval = TimeSpan.FromSeconds(random.Next(2) == 0 ? 30 : 5),
        CancelOnStop = random.Next(2) == 0,
        KeepProtectiveOrdersOnStop = random.Next(2) == 0,
        StopTimeout = TimeSpan.FromHours(1),
        StopStepTimeout = TimeSpan.FromHours(1),
        Journal = random.Next(4) == 0 ? null : disk.NewJournal(),
        Jitter = random,
        RandomText = (alphabet, length) => random.GetString(alphabet, length),
    };

    /// <summary>A profile, or a few faults far beyond it: some bugs show only when other faults do not set things right.</summary>
    public static void Arm(FaultPlan faults, Random random)
    {
        var mix = random.Next(10);
        faults.Use(mix < 5 ? FaultProfile.Harsh : FaultProfile.Mild);
        if (mix > 5)
        {
            foreach (var fault in FaultTraits.InProcess)
            {
                faults.Arm(fault, Math.Min(1, FaultTraits.Of(fault).HarshRate * random.GetItems([0, 0, 1, 6], 1)[0]));
            }
        }
    }
}
