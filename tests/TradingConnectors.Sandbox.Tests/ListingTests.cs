namespace TradingConnectors.Sandbox.Tests;

public class ListingTests
{
    [Theory]
    [InlineData("DOGE-USD", "DOGE", 3)]
    [InlineData("UBTC/USDC", "@1", 10_001)]
    [InlineData("abc:GOLD-USD", "abc:GOLD", 120_000)]
    public async Task A_market_that_is_listed_while_running_gets_the_next_number_and_trades(string pair, string coin, int asset)
    {
        await using var rig = await Rig.StartAsync(options => options.SimulatedMarket = true);

        rig.Server.Hyperliquid.ListMarket(new() { TradingPair = pair, Price = 20 });
        rig.Pass(1);

        Assert.Equal(1, (await rig.Alice.PlaceAsync(Buy(1, 21, "Ioc", asset))).Number("filled.totalSz"));
        Assert.Equal([coin], (await rig.Alice.FillsAsync()).Each("coin").Distinct());
    }

    [Fact]
    public async Task Delisting_ends_orders_and_twaps_settles_positions_and_keeps_the_markets_number()
    {
        await using var rig = await Rig.StartAsync();
        await rig.TradeAsync(1, 3000);
        var resting = await rig.Alice.PlaceAsync(Buy(1, 2900));
        rig.Server.Hyperliquid.PlaceTwap(rig.Alice.Address, "ETH-USD", 1, TimeSpan.FromMinutes(5), null, null);

        rig.Server.Hyperliquid.DelistMarket("ETH-USD");

        Assert.Equal("delistedCanceled", await rig.Alice.StatusAsync(resting.Oid()));
        Assert.Equal("error", (await rig.Alice.InfoAsync("twapHistory")).Text("0.status.status"));
        Assert.Equal("Settlement", (await rig.Alice.FillsAsync()).Text("0.dir"));
        Assert.Null(await rig.Bob.PositionAsync());
        Assert.Equal("true", (await rig.InfoAsync(new { type = "meta" })).Text("universe.1.isDelisted"));
        Assert.Equal("Trading is halted.", (await rig.Alice.PlaceAsync(Buy(1, 2900))).Text("error"));

        rig.Server.Hyperliquid.ListMarket(new() { TradingPair = "ETH-USD", Price = 2000, SizeDecimals = 4, MaxLeverage = 25 });
        await rig.TradeAsync(1, 2000);
    }

    [Fact]
    public async Task A_funding_rate_that_was_set_is_paid_until_it_is_taken_back()
    {
        await using var rig = await Rig.StartAsync();
        await rig.TradeAsync(1, 3000);

        rig.Server.Hyperliquid.SetFundingRate("ETH-USD", -0.001m);
        rig.Pass(3600);
        rig.Server.Hyperliquid.SetFundingRate("ETH-USD", null);
        rig.Pass(3600);

        Assert.Equal(["3.0", "-0.0375"], (await rig.Alice.InfoAsync("userFunding")).Each("delta.usdc"));
    }

    [Fact]
    public async Task A_change_that_makes_no_sense_is_refused_with_its_cause()
    {
        await using var rig = await Rig.StartAsync();
        var exchange = rig.Server.Hyperliquid;
        static string Refusal(Action change) => Assert.Throws<ArgumentException>(change).Message;

        Assert.Contains("listed already", Refusal(() => exchange.ListMarket(new() { TradingPair = "eth-usd", Price = 1 })));
        Assert.Contains("Price must be", Refusal(() => exchange.ListMarket(new() { TradingPair = "DOGE-USD", Price = 0 })));
        Assert.Contains("Only a perpetual", Refusal(() => exchange.DelistMarket("PURR/USDC")));
        Assert.Contains("no such pair", Refusal(() => exchange.SetFundingRate("DOGE-USD", 0)));
        Assert.Contains("from -0.04 to 0.04", Refusal(() => exchange.SetFundingRate("ETH-USD", 0.05m)));
    }
}
