using TradingConnectors.Sandbox;
using TradingConnectors.Simulation.Checking;
using TradingConnectors.Soak.Bots;

namespace TradingConnectors.Soak.Exchanges;

/// <summary>
/// One of the sandbox's exchanges from the inside, where no fault reaches. It keeps each account's books from the
/// exchange's own events, and plays another program that trades on the same accounts.
/// </summary>
internal abstract class Insider(SoakPlan plan)
{
    // A connector knows the exchange's time only from blocks and answers, which the sandbox's latency holds back for up to a second.
    private static readonly TimeSpan ClockDoubt = TimeSpan.FromSeconds(1) + (2 * SoakPlan.BlockInterval);

    protected SoakPlan Plan => plan;

    protected TrueFigures Figures { get; } = new(SoakMarket.WatchedOn(plan.Venue));

    /// <summary>The greatest age that the manual promises for a book or a mark.</summary>
    protected TimeSpan MarketDataBound => TimeSpan.FromSeconds(plan.Venue == VenueName.Hyperliquid ? 8 : 10);

    public static Insider Of(SoakPlan plan, SandboxServer server, TimeProvider clock) =>
        plan.Venue == VenueName.Hyperliquid ? new HyperliquidInsider(plan, server, clock) : new DydxInsider(plan, server, clock);

    /// <summary>Dates what a bot was served by the earlier of its claim and the exchange's record, and says whether the record has it.</summary>
    public (Reading Reading, bool IsRecognised) Date(int account, Served served)
    {
        var (recorded, hidden) = Read(account, (_, _) => (Figures.LastTrueAt(account, served), HiddenAge(served)));
        var bound = served.Kind == ServedKind.Balance ? BotConnectors.ReconcileInterval(plan.IsRationed) + TimeSpan.FromSeconds(30) : MarketDataBound;
        var trueAt = recorded < served.Timestamp ? recorded.Value : served.Timestamp;
        return (new($"the {served.Kind.ToString().ToLowerInvariant()}", served.At, trueAt, bound + hidden + ClockDoubt), recorded is not null);
    }

    /// <summary>The times at which the exchange, by its own record, stood in the way of an account's exits.</summary>
    public virtual IReadOnlyList<Obstacle> ObstaclesOf(int account) => [];

    public abstract BotSetup SetupOf(int account);

    /// <summary>Reads an account's books and its balance while the exchange stands still.</summary>
    public abstract T Read<T>(int account, Func<Books, Func<decimal>, T> read);

    public abstract void PlaceElsewhere(int account, SoakMarket market, Random random);

    /// <summary>Cancels any live order of the account, the bot's own too.</summary>
    public abstract void CancelElsewhere(int account, Random random);

    public abstract void StopMarket();

    /// <summary>How far behind the exchange's own clock may have been for a connector that has just started, which it cannot tell from a wrong local clock.</summary>
    protected virtual TimeSpan HiddenAge(Served served) => TimeSpan.Zero;
}
