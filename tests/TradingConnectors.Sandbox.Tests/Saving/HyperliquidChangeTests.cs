namespace TradingConnectors.Sandbox.Tests;

public sealed class HyperliquidChangeTests : IDisposable
{
    private readonly StateFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Listings_funding_rates_and_the_sites_orders_outlast_a_restart()
    {
        string before;
        await using (var first = await _folder.StartAsync(configure: Unify))
        {
            var (rig, exchange) = (first.Inner, first.Inner.Server.Hyperliquid);
            exchange.ListMarket(new() { TradingPair = "abc:GOLD-USD", Price = 20 });
            await rig.TradeAsync(1, 20, asset: 120_000);
            await rig.TradeAsync(1, 150, Sol);
            exchange.DelistMarket("SOL-USD");
            exchange.SetFundingRate("ETH-USD", 0.001m);
            exchange.PlaceTrailingStop(rig.Alice.Address, "abc:GOLD-USD", 0.1m, activationPrice: 21);
            exchange.SetPrice("abc:GOLD-USD", 22);
            exchange.PlaceTwap(rig.Alice.Address, "ETH-USD", 1, TimeSpan.FromMinutes(5), triggerPrice: 3050, stopPrice: 3100);
            before = await DescribeAsync(rig);
        }

        await using var second = await _folder.StartAsync(configure: Unify);

        Assert.Equal(before, await DescribeAsync(second.Inner));
    }

    [Fact]
    public async Task A_file_of_unified_accounts_does_not_open_as_standard_ones()
    {
        await (await _folder.StartAsync(configure: Unify)).DisposeAsync();

        Assert.Contains("UnifiedAccounts on", (await Assert.ThrowsAsync<InvalidDataException>(() => _folder.StartAsync())).Message);
    }

    private static void Unify(SandboxOptions options) => options.Hyperliquid.UnifiedAccounts = true;

    private static async Task<string> DescribeAsync(Rig rig) => string.Join(
        '\n',
        (await rig.InfoAsync(new { type = "metaAndAssetCtxs" })).ToText(),
        (await rig.Alice.InfoAsync("frontendOpenOrders", new { dex = "abc" })).ToText(),
        (await rig.Alice.InfoAsync("spotClearinghouseState")).ToText(),
        (await rig.Alice.InfoAsync("twapHistory")).ToText(),
        (await rig.Alice.FillsAsync()).ToText());
}
