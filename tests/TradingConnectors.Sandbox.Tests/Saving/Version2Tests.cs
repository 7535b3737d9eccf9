using TradingConnectors.Testing;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>The fixture was written by version 2 after <see cref="ChangeAsync"/>. It must open for ever, so never write it again.</summary>
public sealed class Version2Tests : IDisposable
{
    private readonly StateFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Listings_funding_rates_unified_accounts_and_the_sites_orders_carry_on(bool fromFixture)
    {
        if (fromFixture)
        {
            File.Copy(Path.Combine(SharedData.RepositoryRoot, "tests", "TradingConnectors.Sandbox.Tests", "Saving", "version-2.json"), _folder.File);
        }
        else
        {
            await using var first = await _folder.StartAsync(configure: Unify);
            await ChangeAsync(first);
        }

        await using var rig = await _folder.StartAsync(seconds: 10, Unify);

        await AssertDydxCarriesOnAsync(rig);
        await AssertHyperliquidCarriesOnAsync(rig.Inner);
    }

    private static void Unify(SandboxOptions options) => options.Hyperliquid.UnifiedAccounts = true;

    private static async Task ChangeAsync(DydxRig rig)
    {
        var (hyperliquid, dydx, alice) = (rig.Server.Hyperliquid, rig.Server.Dydx, rig.Inner.Alice.Address);
        var doge = new SandboxMarket { TradingPair = "DOGE-USD", Price = 0.2m, SizeDecimals = 0 };
        await rig.TradeAsync(2, 3000);
        await rig.Inner.TradeAsync(2, 3000);
        await rig.Inner.TradeAsync(1, 60_000, Btc);
        await rig.Inner.TradeAsync(1, 150, Sol);

        hyperliquid.ListMarket(doge);
        hyperliquid.DelistMarket("SOL-USD");
        hyperliquid.SetFundingRate("ETH-USD", 0.001m);
        hyperliquid.PlacePositionStop(alice, "BTC-USD", triggerPrice: 55_000);
        hyperliquid.PlaceTrailingStop(alice, "ETH-USD", 0.1m, activationPrice: null);
        hyperliquid.PlaceTwap(alice, "BTC-USD", 0.01m, TimeSpan.FromMinutes(5), triggerPrice: 61_000, stopPrice: 62_000);
        dydx.ListMarket(doge);
        dydx.DelistMarket("SOL-USD");
        dydx.SetFundingRate("ETH-USD", -0.002m);
    }

    private static async Task AssertDydxCarriesOnAsync(DydxRig rig)
    {
        var markets = (await rig.GetAsync("perpetualMarkets"))["markets"];
        Assert.Equal(("ACTIVE", "FINAL_SETTLEMENT"), (markets.Text("DOGE-USD.status"), markets.Text("SOL-USD.status")));

        await rig.PassAsync(1_920);

        Assert.Equal(12, (await rig.Alice.GetAsync("fundingPayments")).Number("fundingPayments.0.payment"));
    }

    private static async Task AssertHyperliquidCarriesOnAsync(Rig rig)
    {
        var markets = await rig.InfoAsync(new { type = "metaAndAssetCtxs" });
        Assert.Equal(("DOGE", "true", 0.001m), (markets.Text("0.universe.3.name"), markets.At("0.universe.2.isDelisted").ToText(), markets.Number("1.1.funding")));
        Assert.Equal(["Stop Market", "Trailing Stop Market"], (await rig.Alice.InfoAsync("frontendOpenOrders")).Each("orderType").Order(StringComparer.Ordinal));

        rig.Server.Hyperliquid.SetPrice("BTC-USD", 61_000);
        rig.Pass(1);
        rig.Server.Hyperliquid.SetPrice("BTC-USD", 62_000);
        rig.Pass(1);

        Assert.Equal(["activated", "stopped", "waitingForTrigger"], (await rig.Alice.InfoAsync("twapHistory")).Each("status.status").Order(StringComparer.Ordinal));
    }
}
