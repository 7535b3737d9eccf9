using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using TradingConnectors.Venues;
using static TradingConnectors.Backtesting.Tests.Script;

namespace TradingConnectors.Backtesting.Tests;

[Slow]
public sealed class PaperOnSandboxTests
{
    [Theory]
    [InlineData("hyperliquid", AccountAccess.MarketDataOnly, 0.00045)]
    [InlineData("hyperliquid", AccountAccess.Trading, 0.00045)]
    [InlineData("dydx", AccountAccess.MarketDataOnly, 0.0005)]
    [InlineData("dydx", AccountAccess.Trading, 0.0005)]
    public async Task Paper_orders_fill_on_an_exchanges_data_across_a_reconnect_and_leave_its_account_untouched(string exchange, AccountAccess access, decimal takerFeeRate)
    {
        var token = TestContext.Current.CancellationToken;
        await using var sandbox = await SandboxServer.StartAsync(new() { RateLimits = false }, token);
        await using var paper = await PaperSession.StartAsync(PaperTrading.CreateVenue(VenueOf(sandbox, exchange, access)));

        var bought = await paper.PlaceAsync(Order(0.01m));
        var resting = await paper.PlaceAsync(Order(-0.01m, 3100));
        sandbox.Hyperliquid.DropSockets();
        sandbox.Dydx.DropSockets();
        await paper.UntilAsync(() => paper.Events.Any(each => each is ConnectionChanged { IsReady: false }));
        sandbox.SetPrice(Eth, 3200);
        await paper.UntilAsync(() => paper.StoryOf(resting).EndsWith("Completed 0.01", StringComparison.Ordinal));

        var fills = paper.Events.OfType<OrderFilled>().ToList();
        Assert.Equal((bought, $"{exchange}-paper", 3100, Liquidity.Maker), (fills[0].ClientOrderId, paper.Connector.Name, fills[^1].Price, fills[^1].Liquidity));
        Assert.Equal(fills[0].Price * fills[0].Amount * takerFeeRate, fills[0].Fee, precision: 4);
        Assert.Equal(5, (await paper.Connector.MarketData.GetCandlesAsync(Eth, TimeSpan.FromMinutes(5), count: 5, token)).Count);

        await using var real = new Connector(VenueOf(sandbox, exchange, AccountAccess.WatchOnly));
        await real.StartAsync(token);
        Assert.Empty(await real.Account.GetFillsAsync(DateTimeOffset.UtcNow.AddHours(-1), DateTimeOffset.UtcNow.AddHours(1), token));
    }

    private static Venue VenueOf(SandboxServer sandbox, string exchange, AccountAccess access)
    {
        var hasKey = access != AccountAccess.MarketDataOnly;
        if (exchange == "hyperliquid")
        {
            var side = sandbox.Hyperliquid;
            return new HyperliquidVenue(new()
            {
                Url = side.Url,
                WebSocketUrl = side.WebSocketUrl,
                Access = access,
                PrivateKey = hasKey ? side.Accounts[0].PrivateKey : null,

                // The exchange refuses this switch to a new account, so the start would fail if paper trading tried to arm it.
                CancelAllAfter = access == AccountAccess.Trading ? TimeSpan.FromMinutes(1) : null,
            });
        }

        return new DydxVenue(new()
        {
            Network = DydxNetwork.Local,
            GrpcUrl = sandbox.Dydx.GrpcUrl,
            IndexerUrl = sandbox.Dydx.IndexerUrl,
            IndexerWebSocketUrl = sandbox.Dydx.IndexerWebSocketUrl,
            Access = access,
            Mnemonic = hasKey ? sandbox.Dydx.Accounts[0].Mnemonic : null,
        });
    }
}
