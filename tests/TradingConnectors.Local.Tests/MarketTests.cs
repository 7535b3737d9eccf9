using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public class MarketTests : SteppedExchangeTest
{
    private static LocalMarketOptions Doge => new() { TradingPair = "DOGE-USD", Price = 0.2m, PriceTick = 0.00001m, AmountStep = 10 };

    [Fact]
    public async Task Final_settlement_ends_the_markets_orders_and_closes_positions_at_the_oracle_price()
    {
        await TradeAsync(Bid(1, 60_000));
        var ids = Alice.Place([LongTerm(Bid(1, 50_000)), Market(Side.Sell, 1) with { Trigger = OrderTrigger.StopLoss(50_000) }, Twap(Bid(1, 50_000))]);
        await JumpAsync(61_000);

        await Exchange.SetStatusAsync("btc-usd", LocalMarketStatus.FinalSettlement);
        var late = Alice.Place(Bid(1, 50_000));
        await PassAsync(30);

        Assert.All(ids, id => Assert.Equal("Created, Cancelled 0 MarketClosed", Story(id)));
        Assert.Equal("Failed MarketClosed", Story(late));
        var fill = Assert.Single(Seen<ExternalFill>());
        Assert.Equal((FillOrigin.Settlement, Side.Sell, 1m, 61_000m, 0m), (fill.Origin, fill.Side, fill.Amount, fill.Price, fill.Fee));
        Assert.Equal((0, 1_000_970), (Alice.GetPosition(Btc).Amount, Alice.GetBalance("USDC").Total));
    }

    [Fact]
    public async Task A_running_connector_learns_of_a_new_market_without_waiting_for_its_next_reading()
    {
        await using var carol = new Connector(Exchange.Venue("carol", new FaultPlan(seed: 1)));
        await carol.StartAsync(TestContext.Current.CancellationToken);
        Clock.Advance(TimeSpan.FromMinutes(1));

        await Exchange.AddMarketAsync(Doge);

        await UntilAsync(() => carol.GetTradingRule("DOGE-USD") is not null);
        Assert.Equal(10, carol.GetTradingRule("DOGE-USD")!.AmountStep);
    }

    [Fact]
    public async Task A_position_beyond_the_largest_fill_is_settled_in_parts()
    {
        const string Pair = "TINY-USD";
        await Exchange.AddMarketAsync(new() { TradingPair = Pair, Price = 0.00000001m, PriceTick = 0.00000001m, AmountStep = 0.1m });
        foreach (var amount in (decimal[])[100_000_000_000_000, 50_000_000_000_000])
        {
            Exchange.Place("bob", Ask(amount, 0.00000001m) with { TradingPair = Pair });
            Exchange.Place("alice", Bid(amount, 0.00000001m) with { TradingPair = Pair });
        }

        await Exchange.SetStatusAsync(Pair, LocalMarketStatus.FinalSettlement);
        await Exchange.StepAsync();

        Assert.Equal(
            [(100_000_000_000_000m, 0.00000001m), (50_000_000_000_000m, 0.00000001m)],
            Seen<ExternalFill>().Select(fill => (fill.Amount, fill.Price)));
        Assert.Equal(0, Alice.GetPosition(Pair).Amount);
    }

    [Fact]
    public async Task A_short_term_order_that_traded_in_the_block_of_a_settlement_ends_as_market_closed()
    {
        Exchange.Place("bob", Ask(0.4m, 60_000));
        var id = Alice.Place(Bid(1, 60_000));

        await Exchange.SetStatusAsync(Btc, LocalMarketStatus.FinalSettlement);
        await Exchange.StepAsync();

        Assert.Equal("Created, Filled 0.4, Cancelled 0.4 MarketClosed", Story(id));
    }

    [Fact]
    public async Task An_initializing_market_takes_only_short_term_post_only_orders_until_it_is_active()
    {
        await Exchange.SetStatusAsync(Btc, LocalMarketStatus.FinalSettlement);
        await Exchange.SetStatusAsync(Btc, LocalMarketStatus.Initializing);
        var ids = Alice.Place([Bid(1, 59_000), Bid(1, 59_000) with { Type = OrderType.PostOnly }]);

        await Exchange.SetStatusAsync(Btc, LocalMarketStatus.Active);
        Exchange.Place("bob", Immediate(Ask(1, 59_000)));
        await Exchange.StepAsync();

        Assert.Equal(["Failed MarketClosed", "Created, Filled 1, Completed 1"], ids.Select(Story));
    }

    [Fact]
    public async Task A_change_of_status_that_the_chain_forbids_throws()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => Exchange.SetStatusAsync(Btc, LocalMarketStatus.Initializing));

        Assert.Contains("BTC-USD change from Active to Initializing", error.Message);
    }

    [Theory]
    [InlineData(0.2, 0.00001, 10)]
    [InlineData(0.00001234, 0.00000001, 1_000_000)]
    [InlineData(900_000_000, 250, 0.00000001)]
    [InlineData(4_000, 0.25, 0.05)]
    public async Task An_added_market_is_quoted_and_a_later_connector_trades_it(double price, double tick, double step)
    {
        await using var exchange = new LocalExchange(new() { ManualBlocks = true });
        await exchange.AddMarketAsync(new() { TradingPair = "NEW-USD", Price = (decimal)price, PriceTick = (decimal)tick, AmountStep = (decimal)step });
        await using var connector = new Connector(exchange.Venue("alice"));
        await connector.StartAsync(TestContext.Current.CancellationToken);

        var id = connector.Buy("new-usd", 3 * (decimal)step);
        await exchange.StepAsync();

        Assert.Equal(new() { TradingPair = "NEW-USD", PriceTick = (decimal)tick, AmountStep = (decimal)step }, connector.GetTradingRule("NEW-USD"));
        Assert.Equal(3 * (decimal)step, connector.GetPosition("NEW-USD").Amount);
        Assert.InRange((double)connector.GetOrder(id)!.AveragePrice!.Value / price, 1, 1.002);
        Assert.InRange((double)(1_000_000 - connector.GetBalance("USDC").Total) / (3 * step * price), 0.0005, 0.002);
    }

    [Theory]
    [InlineData("TradingPair must")]
    [InlineData("PriceTick must")]
    [InlineData("AmountStep must")]
    [InlineData("Price must")]
    [InlineData("InitialMarginRate must")]
    [InlineData("lists BTC-USD already")]
    public async Task A_bad_market_is_refused_by_name_and_makes_no_block(string words)
    {
        var market = Doge;
        market.TradingPair = words switch { "TradingPair must" => "DOGE/USD", "lists BTC-USD already" => "btc-USD", _ => market.TradingPair };
        market.PriceTick = words == "PriceTick must" ? 0.000000001m : market.PriceTick;
        market.AmountStep = words == "AmountStep must" ? 0 : market.AmountStep;
        market.Price = words == "Price must" ? 0 : market.Price;
        market.InitialMarginRate = words == "InitialMarginRate must" ? 5 : market.InitialMarginRate;

        Assert.Contains(words, (await Assert.ThrowsAsync<ArgumentException>(() => Exchange.AddMarketAsync(market))).Message);
        Assert.Equal(1, Exchange.Height);
    }
}
