using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>A sandbox with empty books, on the real clock or on a fake one that moves a block at a time.</summary>
internal sealed class SandboxUnderTest : ExchangeUnderTest
{
    private static readonly TimeSpan FakeBlock = TimeSpan.FromMilliseconds(500);

    private readonly SandboxServer _server;
    private readonly TimeProvider _time;
    private readonly bool _sendsOverWebSocket;
    private readonly OtherProgram _elsewhere;
    private readonly OtherProgram _counterparty;

    public SandboxUnderTest(bool sendsOverWebSocket, FakeTimeProvider? time = null)
    {
        _time = time ?? TimeProvider.System;
        var options = new SandboxOptions { SimulatedMarket = false, RateLimits = false, TimeProvider = _time };
        if (time is not null)
        {
            options.BlockInterval = FakeBlock;
            options.Markets = [.. options.Markets.Where(market => MarketNames.DexOf(market.TradingPair) == MarketNames.FirstDex)];
        }

        _server = Task.Run(() => SandboxServer.StartAsync(options)).GetAwaiter().GetResult();
        _sendsOverWebSocket = sendsOverWebSocket;
        _elsewhere = new OtherProgram(_server, _server.Hyperliquid.Accounts[0], _time);
        _counterparty = new OtherProgram(_server, _server.Hyperliquid.Accounts[1], _time);
    }

    public override decimal Position => _elsewhere.Size("ETH");

    public override int OpenOrders => _elsewhere.Ask("openOrders").GetArrayLength();

    public (decimal Equity, decimal MarginUsed, decimal MaintenanceMargin) Margins
    {
        get
        {
            var state = _elsewhere.Ask("clearinghouseState");
            var summary = state.Field("marginSummary");
            return (OtherProgram.Number(summary.Field("accountValue")), OtherProgram.Number(summary.Field("totalMarginUsed")), OtherProgram.Number(state.Field("crossMaintenanceMarginUsed")));
        }
    }

    public void SetPrice(decimal price) => _server.Hyperliquid.SetPrice("ETH-USD", price);

    public override Task AdvanceAsync()
    {
        (_time as FakeTimeProvider)?.Advance(FakeBlock);
        return Task.CompletedTask;
    }

    public override Venue NewVenue() => NewVenue(AccountAccess.Trading);

    // A busy machine must not look like a silent or slow exchange.
    public Venue NewVenue(AccountAccess access) => new HyperliquidVenue(new HyperliquidOptions
    {
        Url = _server.Hyperliquid.Url,
        Access = access,
        PrivateKey = access == AccountAccess.Trading ? _server.Hyperliquid.Accounts[0].PrivateKey : null,
        AccountAddress = access == AccountAccess.WatchOnly ? _server.Hyperliquid.Accounts[0].Address : null,
        TimeProvider = _time,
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
