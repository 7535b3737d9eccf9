using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Sqlite;

namespace TradingConnectors.Soak.Bots;

/// <summary>Makes a bot's connector. Its waits are shorter than the defaults and it keeps no rate limits, so that a soak takes minutes.</summary>
internal static class BotConnectors
{
    private static readonly TimeSpan RequestLifetime = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan SilenceTimeout = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan SubscribeTimeout = TimeSpan.FromSeconds(5);

    public static Connector For(BotSetup setup, Random random) => new(
        setup.Venue == VenueName.Hyperliquid ? Hyperliquid(setup, random) : Dydx(setup),
        new ConnectorOptions
        {
            Journal = new SqliteJournal(setup.Journal),
            LoggerFactory = new BotLog(),
            TradingPairs = [SoakMarket.On(setup.Venue)[0].Pair],
            AttemptTimeout = TimeSpan.FromSeconds(1.5),
            ReconcileInterval = TimeSpan.FromSeconds(10),
            CancelOnStop = false,
        });

    private static HyperliquidVenue Hyperliquid(BotSetup setup, Random random) => new(new()
    {
        Url = setup.Url,
        PrivateKey = setup.PrivateKey,
        TimeProvider = new ShiftedClock(setup.ClockShift),
        BuilderDexes = ["xyz"],
        SendOverWebSocket = random.Next(3) == 0,
        RequestWeightPerMinute = null,
        RequestLifetime = RequestLifetime,
        PingInterval = SilenceTimeout / 3,
        SilenceTimeout = SilenceTimeout,
        SubscribeTimeout = SubscribeTimeout,
    });

    private static DydxVenue Dydx(BotSetup setup) => new(new()
    {
        Network = DydxNetwork.Local,
        IndexerUrl = setup.Url,
        GrpcUrl = setup.GrpcUrl,
        PrivateKey = setup.PrivateKey,
        TimeProvider = new ShiftedClock(setup.ClockShift),
        RateLimits = null,

        // A sandbox that was starved of the processor catches up in blocks a millisecond apart, which no chain does.
        BlockInterval = SoakPlan.BlockInterval,
        MaxRateLimitWait = TimeSpan.FromSeconds(1),
        RequestLifetime = RequestLifetime,
        SilenceTimeout = SilenceTimeout,
        SubscribeTimeout = SubscribeTimeout,
    });
}
