namespace TradingConnectors.Hyperliquid.Tests;

public sealed class ListingTests : SandboxRig
{
    [Theory]
    [InlineData("DOGE-USD", 3)]
    [InlineData("abc:GOLD-USD", 120_000)]
    public async Task A_position_in_a_market_that_was_listed_after_the_start_can_be_closed(string pair, int asset)
    {
        await TradeAsync();
        Server.Hyperliquid.ListMarket(new() { TradingPair = pair, Price = 2 });
        await Counterparty.OfferAsync(asset, Side.Sell, 25, 2);
        await Elsewhere.TakeAsync(asset, Side.Buy, 25, 2);
        await Counterparty.OfferAsync(asset, Side.Buy, 25, 2);
        await UntilAsync(() => Connector.Positions.Count == 1);

        var close = Connector.Place(new OrderRequest { TradingPair = pair, Side = Side.Sell, Amount = 25, Type = OrderType.Market, ReduceOnly = true });

        Assert.Equal(OrderState.Filled, (await RunToEndAsync(close)).State);
    }

    [Fact]
    public async Task A_delisting_shows_in_the_rules_without_waiting_for_their_timer()
    {
        await TradeAsync();
        await GoLongAsync(1);

        Server.Hyperliquid.DelistMarket(Eth);
        await RunUntilAsync(() => Connector.GetTradingRule(Eth) is null);

        Assert.Equal(FillOrigin.Settlement, Assert.Single(Events<ExternalFill>()).Origin);
        Assert.Contains("has delisted ETH-USD", (await RunToEndAsync(Connector.Place(Buy(1, 2900)))).EndMessage);
    }

    [Theory]
    [InlineData("BTC/USDC", "is called UBTC, so the pair is UBTC/USDC")]
    [InlineData("PURR/USDH", "trades against USDC")]
    [InlineData("NONE/USDC", "no spot market for a token called NONE")]
    [InlineData("PEPE-USD", "in thousands, as kPEPE-USD")]
    [InlineData("abc:GOLD-USD", "no dex called abc")]
    [InlineData("xyz:TSLA-USD", "BuilderDexes")]
    public async Task A_missing_pair_is_refused_with_its_own_reason(string pair, string words)
    {
        Setup.Markets.Add(new() { TradingPair = "UBTC/USDC", Price = 60_000 });
        Setup.Markets.Add(new() { TradingPair = "kPEPE-USD", Price = 0.01m, SizeDecimals = 0 });
        Setup.Accounts[0] = new() { Balance = 0 };
        await TradeAsync();

        Assert.Contains(words, (await RunToEndAsync(Connector.Buy(pair, 1, 100))).EndMessage);
    }

    [Fact]
    public async Task The_book_follows_the_market_at_once_between_two_deep_frames()
    {
        Setup.SimulatedMarket = true;
        await TradeAsync(Eth);

        Server.Hyperliquid.SetPrice(Eth, 3040);
        await UntilAsync(() => Connector.GetOrderBook(Eth)?.BestBid > 3030);

        var book = Connector.GetOrderBook(Eth)!;
        Assert.True(book.BestAsk > book.BestBid && book.Bids.Length > 5);
    }
}
