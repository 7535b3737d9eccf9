using TradingConnectors.Sandbox;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class MarketKindTests : SandboxRig
{
    [Theory]
    [InlineData("kpepe-usd", "kPEPE-USD", 3)]
    [InlineData("purr/usdc", "PURR/USDC", OtherProgram.Purr)]
    [InlineData("hype/usdc", "HYPE/USDC", OtherProgram.Purr + 1)]
    [InlineData("XYZ:kgold-USD", "xyz:kGOLD-USD", OtherProgram.Tsla + 1)]
    public async Task Orders_fills_books_prices_and_trades_resolve_to_one_pair_in_the_exchanges_spelling(string typed, string pair, int asset)
    {
        Setup.Markets.Add(new SandboxMarket { TradingPair = "kPEPE-USD", Price = 20 });
        Setup.Markets.Add(new SandboxMarket { TradingPair = "HYPE/USDC", Price = 20 });
        Setup.Markets.Add(new SandboxMarket { TradingPair = "xyz:kGOLD-USD", Price = 20, Collateral = "USDH" });
        Options.BuilderDexes = ["xyz"];
        await OpenSandboxAsync();
        Server.SetPrice(pair, 20);
        await TradeAsync(typed);
        await Connector.WatchPricesAsync(typed, Token);
        await using var trades = Connector.WatchTradesAsync(typed, Token).GetAsyncEnumerator(Token);

        var id = await RestingAsync(Buy(5, 20) with { TradingPair = typed });
        await RunUntilAsync(() => Connector.GetOrderBook(typed)?.BestBid == 20);
        await Counterparty.TakeAsync(asset, Side.Sell, 2, 20);
        Connector.Cancel(id);
        await EndAsync(id);

        Assert.Equal("Created, Filled 2, Cancelled 2 CancelRequested", Tell(id));
        Assert.True(await trades.MoveNextAsync());
        Assert.Equal((pair, Side.Sell, 20, 2), (trades.Current.TradingPair, trades.Current.Side, trades.Current.Price, trades.Current.Amount));
        Assert.Equal((pair, pair, 20), (Connector.GetOrder(id)!.TradingPair, Connector.GetPrices(typed)!.TradingPair, Connector.GetPrices(typed)!.MarkPrice));
        var rule = Connector.GetTradingRule(typed)!;
        Assert.Equal((pair.Contains('/'), pair.Split('/') is [var token, _] ? token : null), (rule.IsSpot, rule.SpotAsset));
        Assert.Equal(rule.IsSpot, Connector.GetPrices(typed)!.FundingRate is null);
    }

    [Fact]
    public async Task A_spot_buy_holds_its_quote_pays_in_the_base_token_and_makes_no_position()
    {
        await TradeAsync();
        var id = await RestingAsync(Buy(1000, 0.2m) with { TradingPair = "PURR/USDC" });
        await RunUntilAsync(() => Connector.GetBalance("spot:USDC") is { Total: 1_000_000, Available: 999_800 });

        await Counterparty.TakeAsync(OtherProgram.Purr, Side.Sell, 1000, 0.2m);
        await EndAsync(id);
        var fill = Assert.Single(Events<OrderFilled>());
        await RunUntilAsync(() => Connector.GetBalance("PURR").Total == 1_001_000 - fill.Fee);

        Assert.Equal(("PURR", 0.4m), (fill.FeeCurrency, fill.Fee));
        Assert.Equal((999_800, 1_000_000), (Connector.GetBalance("spot:USDC").Total, Connector.GetBalance("USDC").Total));
        Assert.Empty(Connector.Positions);
    }

    [Fact]
    public async Task A_builder_dex_has_its_own_collateral_positions_and_funding()
    {
        await TradeAsync();
        await Counterparty.OfferAsync(OtherProgram.Tsla, Side.Sell, 2, 400);
        await EndAsync(Connector.Buy("xyz:TSLA-USD", 2));

        Time.Advance(TimeSpan.FromHours(1));
        await RunUntilAsync(() => Events<FundingPaid>().Count > 0 && Connector.GetBalance("xyz:USDH").Total < 1_000_000);

        Assert.Equal(("USDH", "USDH"), (Assert.Single(Events<OrderFilled>()).FeeCurrency, Assert.Single(Events<FundingPaid>()).Asset));
        Assert.Equal((2, 2), (Connector.GetPosition("xyz:TSLA-USD").Amount, Elsewhere.Size("xyz:TSLA")));
    }

    [Fact]
    public async Task A_trade_is_reported_once_although_a_new_connection_repeats_it()
    {
        await TradeAsync();
        await using var trades = Connector.WatchTradesAsync(Eth, Token).GetAsyncEnumerator(Token);
        await GoLongAsync(1);
        Assert.True(await trades.MoveNextAsync());

        Server.Hyperliquid.DropSockets();
        await UntilAsync(() => !Connector.IsReady);
        await RunUntilAsync(() => Connector.IsReady);
        await GoLongAsync(2);

        Assert.True(await trades.MoveNextAsync());
        Assert.Equal(2, trades.Current.Amount);
    }
}
