using static TradingConnectors.Backtesting.Tests.Script;

namespace TradingConnectors.Backtesting.Tests;

public sealed class SimulatedAccountTests
{
    [Fact]
    public void Resting_orders_use_up_margin_and_a_closing_order_needs_none()
    {
        using var session = new ExchangeSession(Free(balance: 1000), Book(0, 100, 100.01m), Mark(0, 100));

        var ids = new[] { Order(100), Order(90, 99), Order(20, 99), Order(-100, 101), Order(-500, 101) }.Select(session.Place).ToList();

        Assert.Equal(["Created, Filled 100, Completed 100", "Created", "Failed InsufficientFunds", "Created", "Failed InsufficientFunds"], ids.Select(session.StoryOf));
        Assert.Contains("needs 99 USDC, and the simulated account has 53.5 free", session.Connector.GetOrder(ids[2])!.EndMessage, StringComparison.Ordinal);
        session.AssertAccountedFor();
    }

    [Fact]
    public void A_liquidation_cancels_the_orders_and_closes_every_position_at_its_mark_for_a_fee()
    {
        using var session = new ExchangeSession(Free(balance: 1000), Book(0, 99, 100), Book(0, 1000, 1001, Btc), Mark(0, 100), Mark(0, 1000, Btc), Mark(5, 92.57m), Mark(6, 92.56m));
        session.Place(Order(100));
        session.Place(Order(-1, pair: Btc));
        var resting = session.Place(Order(-1, 200));
        var foreseen = session.Finish(() => session.Connector.Account.GetSummaryAsync()).Positions[0].LiquidationPrice;

        session.RunTo(5.9);
        Assert.Empty(session.Events.OfType<ExternalFill>());
        session.RunTo(7);

        Assert.InRange(foreseen!.Value, 92.56m, 92.57m);
        Assert.Equal(
            [(Eth, Side.Sell, 92.56m, 92.56m, FillOrigin.Liquidation), (Btc, Side.Buy, 1000, 10, FillOrigin.Liquidation)],
            session.Events.OfType<ExternalFill>().Select(fill => (fill.TradingPair, fill.Side, fill.Price, fill.Fee, fill.Origin)));
        Assert.Equal(("Created, Cancelled 0 InsufficientFunds", 153.44m, 1), (session.StoryOf(resting), session.Connector.GetBalance("USDC").Total, session.Statistics.Liquidations));
        Assert.Equal("Failed ReduceOnly", session.StoryOf(session.Place(Order(-1) with { ReduceOnly = true })));
        session.AssertAccountedFor();
    }

    [Theory]
    [InlineData(100, 50)]
    [InlineData(-100, 170)]
    public void A_jump_through_bankruptcy_costs_the_equity_and_no_more(int amount, int mark)
    {
        using var session = new ExchangeSession(Free(balance: 1000), Book(0, 99, 100), Mark(0, 100), Mark(5, mark));
        session.Place(Order(amount));

        session.RunTo(6);

        Assert.InRange(session.Exchange.Equity, 0, 0.000001m);
        session.AssertAccountedFor();
    }

    [Fact]
    public void Funding_without_a_price_is_charged_on_the_oracle_price_and_appears_in_the_history()
    {
        var mark = new MarkEvent { TradingPair = Eth, ExchangeTime = At(1), MarkPrice = 100, OraclePrice = 110, FundingRate = 0.01m };
        using var session = new ExchangeSession(new(), Book(0, 99, 100), mark, new FundingEvent { TradingPair = Eth, ExchangeTime = At(10), Rate = 0.001m });
        session.Place(Order(2));
        session.RunTo(9);
        Assert.Empty(session.Finish(() => session.Connector.MarketData.GetFundingRatesAsync(Eth, At(0), At(100))));

        session.RunTo(200);

        Assert.Equal(-0.22m, Assert.Single(session.Events.OfType<FundingPaid>()).Amount);
        Assert.Equal(0.001m, Assert.Single(session.Finish(() => session.Connector.MarketData.GetFundingRatesAsync(Eth, At(0), At(100)))).Rate);
    }

    [Fact]
    public void Spot_moves_two_balances_and_sells_only_what_is_held_and_not_already_on_offer()
    {
        using var session = new ExchangeSession(new() { StartingBalance = 100, Balances = { ["PURR"] = 5 } }, Book(0, 1.9m, 2, Purr), Trade(5, Side.Buy, 3, 4, Purr));

        var ids = new[] { Order(10, pair: Purr), Order(50, 1.8m, Purr), Order(-12, 3, Purr), Order(-4, 3, Purr) }.Select(session.Place).ToList();
        session.RunTo(6);

        Assert.Equal(["Created, Filled 10, Completed 10", "Failed InsufficientFunds", "Created, Filled 4", "Failed InsufficientFunds"], ids.Select(session.StoryOf));
        Assert.Equal([(0.014m, "USDC"), (0.0048m, "USDC")], session.Fills.Select(fill => (fill.Fee, fill.FeeCurrency)));
        Assert.Equal((11, 91.9812m, 124.9812m), (session.Connector.GetBalance("PURR").Total, session.Connector.GetBalance("USDC").Total, session.Exchange.Equity));
        session.AssertAccountedFor();
    }

    [Fact]
    public void The_starting_balance_is_in_the_first_markets_quote_asset()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 100, "BTC/USDT"));

        session.Place(Order(1, pair: "BTC/USDT"));

        Assert.Equal(("USDT", 99_899.93m), (session.Exchange.CollateralAsset, session.Connector.GetBalance("USDT").Total));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Random_trading_is_accounted_for_repeats_exactly_and_its_profit_is_the_change_in_equity(int seed)
    {
        var first = TradeAtRandom(seed);

        Assert.Equal(first, TradeAtRandom(seed));
        Assert.True(first.Count > 20);
    }

    [Fact]
    public void An_option_out_of_range_is_named()
    {
        var error = Assert.Throws<ArgumentException>(() => new ExchangeSession(new() { TakerFeeRate = 0.45m }, Book(0, 99, 100)));

        Assert.StartsWith("SimulatedVenueOptions.TakerFeeRate must be a fraction", error.Message, StringComparison.Ordinal);
    }

    private static SimulatedVenueOptions Free(decimal balance) => new() { StartingBalance = balance, MakerFeeRate = 0, TakerFeeRate = 0 };

    private static List<(DateTimeOffset, string, decimal, decimal)> TradeAtRandom(int seed)
    {
        var random = new Random(seed);
        var options = seed % 2 == 0 ? SimulatedVenueOptions.Hyperliquid() : new() { EntryLatency = TimeSpan.Zero, ResponseLatency = TimeSpan.FromMilliseconds(seed - 1) };
        options.StartingBalance = 2000;
        using var session = new ExchangeSession(options, [.. RandomMarkets(random)]);
        for (var step = 1; step < 230; step++)
        {
            ActAtRandom(session.Connector, random);
            session.RunTo(step * 0.25);
        }

        session.Finish(() => session.Connector.CancelAllAsync());
        session.RunTo(70);
        var profit = session.Finish(() => session.Connector.GetProfitAsync(CancellationToken.None)).Total;
        Assert.Equal(session.Exchange.Equity - 2000, profit.Net!.Value, precision: 5);
        session.AssertAccountedFor();
        return [.. session.Fills.Select(fill => (fill.Timestamp, fill.TradeId, fill.Price, fill.Amount))];
    }

    private static IEnumerable<MarketEvent> RandomMarkets(Random random)
    {
        for (var second = 0; second <= 60; second++)
        {
            foreach (var pair in new[] { Eth, Btc })
            {
                var price = 100 + random.Next(-2, 3);
                yield return second % 17 == 7 ? Gap(second) : Book(second, price - 0.5m, price + 0.5m, pair, received: second + 0.3);
                yield return Trade(second - random.NextDouble(), (Side)random.Next(2), price + random.Next(-2, 3), random.Next(1, 9), pair, received: second + 0.3);
                if (second % 10 == 5)
                {
                    yield return new FundingEvent { TradingPair = pair, ExchangeTime = At(second), ReceiveTime = At(second + 0.3), Rate = 0.0003m };
                }
            }
        }
    }

    private static void ActAtRandom(Connector connector, Random random)
    {
        var amount = random.Next(1, 30) * (random.Next(2) == 0 ? 1 : -1);
        var price = 100 + random.Next(-3, 4);
        var open = connector.OpenOrders;
        switch (random.Next(8))
        {
            case 0 when open.Count > 0:
                connector.Cancel(open[random.Next(open.Count)].ClientOrderId);
                break;
            case 1 when open.Count > 0:
                connector.Modify(open[random.Next(open.Count)].ClientOrderId, Math.Abs(amount), price);
                break;
            case 2:
                connector.PlaceWithExits(Order(amount, price), [Stop(-amount, price - Math.Sign(amount)), Target(-amount, price + Math.Sign(amount))]);
                break;
            case 3:
                connector.Place(Order(amount, pair: Btc) with { ReduceOnly = random.Next(2) == 0 });
                break;
            default:
                connector.Place(Order(amount, price, random.Next(2) == 0 ? Eth : Btc) with { Lifetime = TimeSpan.FromSeconds(random.Next(1, 9)) });
                break;
        }
    }
}
