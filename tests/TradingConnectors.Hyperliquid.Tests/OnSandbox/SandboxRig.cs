using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>
/// A connector on a sandbox with empty books, behind a network that the test controls. Every sandbox has the same keys, and
/// a key's nonces are shared throughout the process, so the fake clock starts near the real one: a minute past the hour.
/// </summary>
public abstract class SandboxRig() : RunningConnector(DateTimeOffset.FromUnixTimeSeconds((DateTimeOffset.UtcNow.ToUnixTimeSeconds() / 3600 * 3600) + 60))
{
    protected const string Eth = "ETH-USD";

    protected SandboxOptions Setup { get; } = new() { SimulatedMarket = false, RateLimits = false };

    protected SandboxServer Server { get; private set; } = null!;

    protected FaultyVenue Network { get; private set; } = null!;

    /// <summary>The connector's account, as another program sees and trades it.</summary>
    private protected OtherProgram Elsewhere { get; private set; } = null!;

    private protected OtherProgram Counterparty { get; private set; } = null!;

    protected static OrderRequest Buy(decimal amount, decimal price) => new() { TradingPair = Eth, Side = Side.Buy, Amount = amount, Price = price };

    protected async Task OpenSandboxAsync()
    {
        Setup.TimeProvider = Time;
        Server = await SandboxServer.StartAsync(Setup, Token);
        Elsewhere = new OtherProgram(Server, Server.Hyperliquid.Accounts[0], Time);
        Counterparty = new OtherProgram(Server, Server.Hyperliquid.Accounts[1], Time);
        Options.Url = Server.Hyperliquid.Url;
        Options.PrivateKey = Server.Hyperliquid.Accounts[0].PrivateKey;
    }

    /// <summary>Starts the connector, and the sandbox if need be. What happens afterwards is later than the baseline.</summary>
    protected async Task TradeAsync(params string[] watchedPairs)
    {
        await (Server is null ? OpenSandboxAsync() : Task.CompletedTask);
        await StartAsync(watchedPairs);
        Time.Advance(TimeSpan.FromMilliseconds(1));
    }

    protected async Task GoLongAsync(decimal amount)
    {
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Sell, amount, 3000);
        Assert.Equal(OrderState.Filled, (await EndAsync(Connector.Place(Buy(amount, 3000)))).State);
    }

    protected string Tell(ClientOrderId id) => OrderStories.Tell(Events<ConnectorEvent>(), id);

    protected override Venue Wrap(HyperliquidVenue venue) => Network = new FaultyVenue(venue);

    protected override ValueTask CloseExchangeAsync()
    {
        Elsewhere?.Dispose();
        Counterparty?.Dispose();
        return Server?.DisposeAsync() ?? ValueTask.CompletedTask;
    }
}
