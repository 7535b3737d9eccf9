using TradingConnectors.Simulation.Checking;

namespace TradingConnectors.Soak.Tests;

public sealed class LedgerTests
{
    [Theory]
    [InlineData(VenueName.Hyperliquid)]
    [InlineData(VenueName.Dydx)]
    public async Task The_ledger_shows_an_order_that_is_sent_again_under_another_id_as_a_double(VenueName venue)
    {
        await using var rig = await Rig.StartAsync(venue, new() { SimulatedMarket = false, RateLimits = false }, inner => inner);
        var order = new OrderRequest { TradingPair = "ETH-USD", Side = Side.Buy, Amount = 1, Price = 2_900, Tag = "a" };

        Assert.IsType<OrderCreated>(await rig.PlaceAsync(order));
        Assert.Empty(rig.Check(Rule.NoOrderTwice, evidence => evidence));

        Assert.IsType<OrderCreated>(await rig.PlaceAsync(order with { Tag = null }));
        Assert.NotEmpty(rig.Check(Rule.NoOrderTwice, evidence => evidence));
    }
}
