using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class ContractOverHttpTests() : VenueContract(new SandboxUnderTest(sendsOverWebSocket: false));

public sealed class ContractOverSocketTests() : VenueContract(new SandboxUnderTest(sendsOverWebSocket: true));

[Slow]
public sealed class RestartContractTests() : RestartContract(new SandboxUnderTest(sendsOverWebSocket: false));

internal sealed class SandboxUnderTest : ExchangeUnderTest
{
    private readonly SandboxServer _server = Task.Run(() => SandboxServer.StartAsync(new() { SimulatedMarket = false, RateLimits = false })).GetAwaiter().GetResult();
    private readonly bool _sendsOverWebSocket;
    private readonly OtherProgram _elsewhere;
    private readonly OtherProgram _counterparty;

    public SandboxUnderTest(bool sendsOverWebSocket)
    {
        _sendsOverWebSocket = sendsOverWebSocket;
        _elsewhere = new OtherProgram(_server, _server.Hyperliquid.Accounts[0], TimeProvider.System);
        _counterparty = new OtherProgram(_server, _server.Hyperliquid.Accounts[1], TimeProvider.System);
    }

    public override decimal Position => _elsewhere.Size("ETH");

    public override int OpenOrders => _elsewhere.Ask("openOrders").GetArrayLength();

    // A busy machine must not look like a silent or slow exchange.
    public override Venue NewVenue() => new HyperliquidVenue(new HyperliquidOptions
    {
        Url = _server.Hyperliquid.Url,
        PrivateKey = _server.Hyperliquid.Accounts[0].PrivateKey,
        SendOverWebSocket = _sendsOverWebSocket,
        RequestWeightPerMinute = null,
        RequestLifetime = TimeSpan.FromMinutes(5),
        SilenceTimeout = TimeSpan.FromMinutes(5),
        SubscribeTimeout = TimeSpan.FromMinutes(5),
    });

    public override Task OfferAsync(Side side, decimal amount, decimal price) => _counterparty.OfferAsync(OtherProgram.Eth, side, amount, price);

    public override Task TakeAsync(Side side, decimal amount, decimal price) => _counterparty.TakeAsync(OtherProgram.Eth, side, amount, price);

    public override async Task<ExchangeOrderId> BuyElsewhereAsync(decimal amount, decimal price) =>
        (await _elsewhere.OfferAsync(OtherProgram.Eth, Side.Buy, amount, price))!.Value;

    public override ValueTask DisposeAsync()
    {
        _elsewhere.Dispose();
        _counterparty.Dispose();
        return _server.DisposeAsync();
    }
}
