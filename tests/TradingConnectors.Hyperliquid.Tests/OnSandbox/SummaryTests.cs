using System.Text.Json;
using TradingConnectors.Sandbox;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class SummaryTests : SandboxRig
{
    private const string Tsla = "xyz:TSLA-USD";
    private const string Gold = "abc:GOLD-USD";
    private const int GoldAsset = 120_000;
    private const int Sol = 2;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Each_balance_backs_its_own_positions(bool isUnified)
    {
        Setup.Hyperliquid = new() { MakerFeeRate = 0, TakerFeeRate = 0, UnifiedAccounts = isUnified };
        Setup.Accounts[0] = new() { Balance = 10_000 };
        Setup.Markets.Add(new SandboxMarket { TradingPair = Gold, Price = 2000, MaxLeverage = 10 });
        Options.BuilderDexes = ["abc", "xyz"];
        await TradeAsync();
        await Venue.SetLeverageAsync("SOL-USD", 5, MarginMode.Isolated, Token);
        await BuyAsync(OtherProgram.Eth, 10, 3000);
        await BuyAsync(Sol, 20, 150);
        await BuyAsync(OtherProgram.Tsla, 5, 400);
        await BuyAsync(GoldAsset, 2, 2000);
        foreach (var (pair, price) in new[] { (Eth, 2900), ("SOL-USD", 160), (Tsla, 420), (Gold, 2100) })
        {
            Server.Hyperliquid.SetPrice(pair, price);
        }

        var summary = await Connector.Account.GetSummaryAsync(Token);

        // ETH has lost 1,000, at a leverage of 20 of at most 25. SOL has 600 of its own and has gained 200. Gold has gained 200, at 10 of at most 10.
        var (equity, margin, maintenance) = isUnified ? (9400m, 1450 + 800 + 420, 580 + 800 + 210) : (9200m, 1450 + 800, 580 + 800);
        Assert.Equal(("USDC", equity, margin, maintenance, equity - margin), Figures(summary));
        Assert.Equal(
            [(Eth, 2900, -1000, 29_000 / (equity - 800)), ("SOL-USD", 160, 200, 4), (Gold, 2100, 200, 4200 / (isUnified ? 8600m : 10_200m)), (Tsla, 420, 100, 7m)],
            summary.Positions.Select(position => (position.TradingPair, position.MarkPrice, position.UnrealizedProfit, position.Leverage!.Value)));
        Assert.All(summary.Positions, position => Assert.Equal(LiquidationPriceOf(position.TradingPair[..^4]), position.LiquidationPrice));

        var dex = await Venue.GetDexSummaryAsync("XYZ", Token);
        Assert.Equal((isUnified ? "USDH" : "xyz:USDH", 10_100, 300, 300, 9800), Figures(dex));
        Assert.Equal(Tsla, Assert.Single(dex.Positions).TradingPair);
        Assert.Equal(isUnified ? Figures(summary) : ("abc:USDC", 10_200, 420, 210, 9780), Figures(await Venue.GetDexSummaryAsync("abc", Token)));
        Assert.Contains("BuilderDexes", (await Assert.ThrowsAsync<ArgumentException>(() => Venue.GetDexSummaryAsync("none", Token))).Message);
    }

    [Fact]
    public async Task A_cross_position_is_liquidated_once_the_equity_is_below_the_maintenance_margin_and_not_before()
    {
        Setup.Accounts[0] = new() { Balance = 3000 };
        await TradeAsync();
        await Venue.SetLeverageAsync("SOL-USD", 5, MarginMode.Isolated, Token);
        await BuyAsync(Sol, 20, 150);
        await BuyAsync(OtherProgram.Eth, 10, 3000);
        var limit = decimal.Round((await Connector.Account.GetSummaryAsync(Token)).Positions[0].LiquidationPrice!.Value, 2, MidpointRounding.ToPositiveInfinity);

        Server.Hyperliquid.SetPrice(Eth, limit);
        var summary = await Connector.Account.GetSummaryAsync(Token);
        Assert.InRange(summary.Equity - summary.MaintenanceMargin, 0, 0.1m);
        Assert.Equal(10, Elsewhere.Size("ETH"));

        Server.Hyperliquid.SetPrice(Eth, limit - 0.01m);
        Assert.Equal("SOL-USD", Assert.Single((await Connector.Account.GetSummaryAsync(Token)).Positions).TradingPair);
    }

    [Fact]
    public async Task The_fee_rates_are_what_fills_are_charged_in_every_kind_of_market()
    {
        Setup.Hyperliquid = new() { MakerFeeRate = -0.00002m, TakerFeeRate = 0.0003m, SpotMakerFeeRate = 0.0001m, SpotTakerFeeRate = 0.0005m };
        Setup.Markets.Add(new SandboxMarket { TradingPair = "USDT0/USDC", Price = 1, SizeDecimals = 2 });
        Setup.Markets.Add(new SandboxMarket { TradingPair = "HYPE/USDT0", Price = 20 });
        Options.BuilderDexes = ["xyz"];
        await TradeAsync();
        (string Pair, int Asset, decimal Price)[] markets = [(Eth, OtherProgram.Eth, 3000), (Tsla, OtherProgram.Tsla, 400), ("PURR/USDC", OtherProgram.Purr, 0.2m), ("USDT0/USDC", OtherProgram.Purr + 1, 1)];
        foreach (var (_, asset, price) in markets)
        {
            await BuyAsync(asset, 100, price);
            await Elsewhere.OfferAsync(asset, Side.Sell, 100, price);
            await Counterparty.TakeAsync(asset, Side.Buy, 100, price);
        }

        var fills = await Connector.Account.GetFillsAsync(DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue, Token);

        Assert.Equal(8, fills.Count);
        foreach (var fill in fills)
        {
            var rates = await Connector.Account.GetFeeRatesAsync(fill.TradingPair, Token);
            var charged = fill.TradingPair.StartsWith($"{fill.FeeCurrency}/", StringComparison.Ordinal) ? fill.Amount : fill.Amount * fill.Price;
            Assert.Equal(fill.Fee, charged * (fill.Liquidity == Liquidity.Maker ? rates.Maker : rates.Taker));
        }
    }

    [Fact]
    public async Task A_fill_history_of_several_pages_has_each_fill_once()
    {
        await OpenSandboxAsync();
        var offers = new OrderAction([.. Enumerable.Repeat(new OrderEntry(OtherProgram.Eth, Side.Sell, 3000, 0.01m, ReduceOnly: false, OrderType.Limit, Cloid: null), 900)], isEntryWithExits: false);
        for (var block = 0; block < 5; block++)
        {
            await Counterparty.ActAsync(offers);
            await Elsewhere.TakeAsync(OtherProgram.Eth, Side.Buy, 9, 3000);
            Time.Advance(TimeSpan.FromMilliseconds(10));
        }

        await TradeAsync();
        var fills = await Connector.Account.GetFillsAsync(DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue, Token);

        Assert.Equal((4500, 45), (fills.Count, fills.Sum(fill => fill.Amount)));
        Assert.Empty(Events<ExternalFill>());
    }

    private static (string, decimal, decimal, decimal, decimal) Figures(AccountSummary summary) =>
        (summary.Asset, summary.Equity, summary.MarginUsed, summary.MaintenanceMargin, summary.FreeCollateral);

    private decimal? LiquidationPriceOf(string coin) => Elsewhere.Position(coin).Field("liquidationPx") is { ValueKind: JsonValueKind.String } price ? OtherProgram.Number(price) : null;

    private async Task BuyAsync(int asset, decimal amount, decimal price)
    {
        await Counterparty.OfferAsync(asset, Side.Sell, amount, price);
        await Elsewhere.TakeAsync(asset, Side.Buy, amount, price);
    }
}
