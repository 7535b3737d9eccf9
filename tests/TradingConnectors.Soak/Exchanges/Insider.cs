using TradingConnectors.Sandbox;
using TradingConnectors.Soak.Bots;

namespace TradingConnectors.Soak.Exchanges;

/// <summary>
/// One of the sandbox's exchanges from the inside, where no fault reaches. It keeps each account's books from the
/// exchange's own events, and plays another program that trades on the same accounts.
/// </summary>
internal abstract class Insider
{
    /// <summary>Enough that margin never stops a bot. Only an isolated position can be liquidated.</summary>
    public const decimal Deposit = 1_000_000_000;

    public static Insider Of(VenueName venue, SandboxServer server, TimeProvider clock) =>
        venue == VenueName.Hyperliquid ? new HyperliquidInsider(server, clock) : new DydxInsider(server, clock);

    public abstract BotSetup SetupOf(int account);

    /// <summary>Reads an account's books and its balance while the exchange stands still.</summary>
    public abstract T Read<T>(int account, Func<Books, Func<decimal>, T> read);

    public abstract void PlaceElsewhere(int account, SoakMarket market, Random random);

    /// <summary>Cancels any live order of the account, the bot's own too.</summary>
    public abstract void CancelElsewhere(int account, Random random);

    public abstract void StopMarket();
}
