using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Sqlite;

namespace TradingConnectors.Soak.Bots;

/// <summary>
/// Makes a bot's connector. Its waits are shorter than the defaults and it keeps no rate limits, so that a soak takes minutes.
/// A rationed one keeps the limits, and the default timeouts, within which it can wait for room.
/// </summary>
internal static class BotConnectors
{
    private static readonly TimeSpan RequestLifetime = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan SilenceTimeout = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan SubscribeTimeout = TimeSpan.FromSeconds(5);

    public static TimeSpan ReconcileInterval(bool isRationed) => TimeSpan.FromSeconds(isRationed ? 30 : 10);

    public static Connector For(BotSetup setup, Random random) => new(
        setup.Venue == VenueName.Hyperliquid ? Hyperliquid(setup, random) : Dydx(setup),
        new ConnectorOptions
        {
            Journal = new SqliteJournal(setup.Journal),
            LoggerFactory = new BotLog(),
            TradingPairs = [SoakMarket.WatchedOn(setup.Venue).Pair],
            AttemptTimeout = TimeSpan.FromSeconds(setup.IsRationed ? 5 : 1.5),
            ReconcileInterval = ReconcileInterval(setup.IsRationed),
            MaxQueueTime = setup.MaxQueueTime,
            CancelOnStop = false,
        });

    private static HyperliquidVenue Hyperliquid(BotSetup setup, Random random)
    {
        var options = new HyperliquidOptions
        {
            Url = setup.Url,
            PrivateKey = setup.PrivateKey,
            TimeProvider = new ShiftedClock(setup.ClockShift),
            BuilderDexes = ["xyz"],
            SendOverWebSocket = random.Next(3) == 0,
            RequestLifetime = RequestLifetime,
        };
        if (!setup.IsRationed)
        {
            options.RequestWeightPerMinute = null;
            options.PingInterval = SilenceTimeout / 3;
            options.SilenceTimeout = SilenceTimeout;
            options.SubscribeTimeout = SubscribeTimeout;
        }

        return new(options);
    }

    private static DydxVenue Dydx(BotSetup setup)
    {
        var options = new DydxOptions
        {
            Network = DydxNetwork.Local,
            IndexerUrl = setup.Url,
            GrpcUrl = setup.GrpcUrl,
            PrivateKey = setup.PrivateKey,
            TimeProvider = new ShiftedClock(setup.ClockShift),
            RateLimits = new() { NodeCallsPerMinute = SoakSandbox.NodeCallsPerMinute },
            RequestLifetime = RequestLifetime,

            // A sandbox that was starved of the processor catches up in blocks a millisecond apart, which no chain does.
            BlockInterval = SoakPlan.BlockInterval,
        };
        if (!setup.IsRationed)
        {
            options.RateLimits = null;
            options.MaxRateLimitWait = TimeSpan.FromSeconds(1);
            options.SilenceTimeout = SilenceTimeout;
            options.SubscribeTimeout = SubscribeTimeout;
        }

        return new(options);
    }
}
