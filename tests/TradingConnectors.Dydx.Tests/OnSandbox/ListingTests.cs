using TradingConnectors.Sandbox;
using static TradingConnectors.Dydx.Tests.Trader;

namespace TradingConnectors.Dydx.Tests;

/// <summary>Markets that come and go while a connector runs.</summary>
public sealed class ListingTests : SandboxTest
{
    private static readonly SandboxMarket Bitcoin = new() { TradingPair = "BTC-USD", Price = 60_000 };

    [Fact]
    public async Task A_position_in_a_market_that_was_listed_after_the_start_can_be_closed()
    {
        Configure = options => options.Markets = [Bitcoin];
        var trader = await StartAsync();
        Sandbox.Server.Dydx.ListMarket(new() { TradingPair = Pair, Price = 3000 });
        await Sandbox.OfferAsync(Side.Sell, 25, 3000);
        await Sandbox.Elsewhere.PlaceAsync(Side.Buy, 25, 3000, isImmediate: true);
        await Sandbox.OfferAsync(Side.Buy, 25, 2990);

        var close = trader.Place(Close(amount: 25));

        await trader.ExpectAsync(close, "Created, Filled 25, Completed 25");
    }

    [Fact]
    public async Task A_delisting_ends_the_orders_settles_the_position_and_explains_the_missing_pair()
    {
        var trader = await StartLongAsync(1);
        var resting = trader.Place(Bid());
        await trader.ExpectAsync(resting, "Created");
        var deadline = Sandbox.Time.GetUtcNow().AddMinutes(25);

        Sandbox.Server.Dydx.DelistMarket(Pair);

        await trader.ExpectAsync(resting, "Created, Cancelled 0 MarketClosed");
        await trader.UntilAsync(() => trader.Connector.GetPosition(Pair).Amount == 0);
        Assert.Equal(FillOrigin.Settlement, Assert.Single(trader.Events.OfType<ExternalFill>()).Origin);
        await trader.UntilAsync(() => !trader.Connector.TradingRules.Any(rule => rule.TradingPair == Pair) || Sandbox.Time.GetUtcNow() > deadline);
        Assert.Contains("dYdX has delisted ETH-USD", trader.Order(trader.Place(Bid())).EndMessage);
    }

    [Fact]
    public async Task An_order_for_a_spot_pair_says_that_there_are_only_perpetuals_and_names_the_near_match()
    {
        var trader = await StartAsync();

        var order = trader.Order(trader.Connector.Buy("BTC/USDC", 1, 60_000));

        Assert.Contains("dYdX has perpetuals only", order.EndMessage);
        Assert.Contains("BTC-USD", order.EndMessage);
    }
}
