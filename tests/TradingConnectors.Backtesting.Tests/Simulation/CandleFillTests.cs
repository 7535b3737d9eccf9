using static TradingConnectors.Backtesting.Tests.Script;

namespace TradingConnectors.Backtesting.Tests;

/// <summary>Each session starts at 00:01, when the first candle closes at 100.</summary>
public sealed class CandleFillTests
{
    [Theory]
    [InlineData(1, 100.61)]
    [InlineData(-1, 100.39)]
    public void A_market_order_fills_at_the_next_open_plus_slippage(int amount, decimal price)
    {
        using var session = Start(Minute(1, 100.5m, 120, 80, 110));

        session.Place(Order(amount));

        Assert.Equal((price, Liquidity.Taker, At(60.1)), (session.Fills[0].Price, session.Fills[0].Liquidity, session.Fills[0].TradedAt));
        Assert.Equal((100, 100, FillModels.Candles), (session.Exchange.GetMark(Eth), session.Connector.GetOrderBook(Eth)!.MidPrice, session.Statistics.FillModels));
        session.AssertAccountedFor();
    }

    [Fact]
    public void A_resting_order_needs_a_price_strictly_through_its_own_and_shares_a_part_of_the_volume()
    {
        using var session = Start(Minute(1, 100, 101, 98, 99), Minute(2, 99, 100, 97.99m, 99, volume: 50));
        var ids = session.Connector.Place([Order(3, 98), Order(3, 98)]);

        session.RunTo(179);
        Assert.Empty(session.Fills);
        session.RunTo(180);

        Assert.Equal(["Created, Filled 3, Completed 3", "Created, Filled 2"], ids.Select(session.StoryOf));
        Assert.All(session.Fills, fill => Assert.Equal((98, Liquidity.Maker), (fill.Price, fill.Liquidity)));
        session.AssertAccountedFor();
    }

    [Fact]
    public void An_order_that_comes_late_in_a_candle_gets_only_what_the_close_proves()
    {
        using var session = Start(Minute(1, 100, 101, 90, 97));
        session.RunTo(110);
        session.Connector.Place([Order(1, 98), Order(1, 95)]);

        session.RunTo(120);

        Assert.Equal(98, Assert.Single(session.Fills).Price);
    }

    [Theory]
    [InlineData(1, 97, 103, 96.9)]
    [InlineData(-1, 103, 97, 103.11)]
    public void A_stop_beats_a_target_in_the_same_candle(int position, int stop, int target, decimal price)
    {
        using var session = Start(Minute(1, 100, 110, 90, 100));
        session.Place(Order(position));
        var ids = session.Connector.Place([Target(-position, target), Order(-position, target) with { ReduceOnly = true }, Stop(-position, stop)]);

        session.RunTo(120);

        Assert.Equal(["Created, Cancelled 0 ReduceOnly", "Created, Cancelled 0 ReduceOnly", "Created, Filled 1, Completed 1"], ids.Select(session.StoryOf));
        Assert.Equal(price, session.Fills[1].Price);
        session.AssertAccountedFor();
    }

    [Fact]
    public void A_stop_fills_at_an_open_that_has_jumped_past_it()
    {
        using var session = Start(Minute(1, 100, 100, 99, 99), Minute(2, 95, 99, 90, 99));
        session.Place(Order(1));
        session.Place(Stop(-1, 97));

        session.RunTo(121);

        Assert.Equal((94.9m, At(120)), (session.Fills[1].Price, session.Fills[1].TradedAt));
    }

    [Fact]
    public void An_entry_can_be_stopped_out_in_its_own_candle_but_cannot_reach_its_target_there()
    {
        using var session = Start(Minute(1, 100, 110, 97, 99), Minute(2, 99, 99, 90, 91));
        var first = session.Connector.PlaceWithExits(Order(1, 98), [Stop(-1, 95), Target(-1, 105)]);
        session.RunTo(120);
        Assert.Equal(1, session.Connector.GetPosition(Eth).Amount);

        var second = session.Connector.PlaceWithExits(Order(2, 94), [Stop(-2, 92)]);
        session.RunTo(180);

        Assert.Equal([first[0], second[0], first[1], second[1]], session.Fills.Select(fill => fill.ClientOrderId));
        session.AssertAccountedFor();
    }

    [Fact]
    public void An_empty_or_missing_candle_fills_nothing_and_the_last_close_stays_on_offer()
    {
        using var session = Start(Minute(1, 95, 95, 95, 95, volume: 0), Minute(3, 100, 101, 99.5m, 101));
        var resting = session.Place(Order(1, 99));
        var inEmpty = session.Place(Order(1));
        session.RunTo(130);
        var inHole = session.Place(Order(1));
        session.RunTo(240);
        Assert.False(session.Exchange.HasData);

        session.Place(Order(1));

        Assert.Equal(["Created", "Created, Cancelled 0 ImmediateOrCancel", "Created, Cancelled 0 ImmediateOrCancel"], new[] { resting, inEmpty, inHole }.Select(session.StoryOf));
        Assert.Contains("empty or missing", session.Connector.GetOrder(inHole)!.EndMessage, StringComparison.Ordinal);
        Assert.Equal((101.11m, 1, TimeSpan.FromMinutes(1)), (Assert.Single(session.Fills).Price, session.Statistics.Gaps, session.Statistics.GapTime));
    }

    [Fact]
    public void A_candle_is_shown_at_its_close_after_its_fills_and_longer_ones_are_built_from_it()
    {
        using var session = Start([.. Enumerable.Range(1, 6).Select(index => Minute(index, 100, 100 + index, 100 - index, 100))]);
        var minutes = session.Collect(session.Connector.MarketData.WatchCandlesAsync(Eth, TimeSpan.FromMinutes(1), history: 5, CancellationToken.None));
        var fives = session.Collect(session.Connector.MarketData.WatchCandlesAsync(Eth, TimeSpan.FromMinutes(5), history: 5, CancellationToken.None));
        session.Place(Order(1, 99.5m));

        session.RunTo(420);

        Assert.Equal(Enumerable.Range(1, 7).Select(index => (At(60 * index), At(60 * index))), minutes.Select(each => (each.Time, each.Item.CloseTime)));
        Assert.Equal((At(300), 104, 96, 5000), (Assert.Single(fives).Time, fives[0].Item.High, fives[0].Item.Low, fives[0].Item.Volume));
        Assert.Equal(At(120), session.Fills[0].Timestamp);
    }

    [Fact]
    public void A_candle_that_is_received_late_fills_at_its_close_and_is_shown_only_then()
    {
        var late = new CandleEvent { TradingPair = Eth, ExchangeTime = At(120), ReceiveTime = At(150), Candle = Minute(1, 100, 100, 90, 95).Candle };
        using var session = Start(late, Minute(2, 99, 99, 99, 99));
        var candles = session.Collect(session.Connector.MarketData.WatchCandlesAsync(Eth, TimeSpan.FromMinutes(1), history: 5, CancellationToken.None));
        session.Place(Order(1, 98));

        session.RunTo(160);

        Assert.Equal(At(120), Assert.Single(session.Fills).TradedAt);
        Assert.Equal([(At(60), 100m), (At(150), 95m)], candles.Select(each => (each.Time, each.Item.Close)));
    }

    [Fact]
    public void Candles_that_are_finer_than_the_data_are_refused()
    {
        using var session = Start();

        Assert.False(session.Connector.Capabilities.SupportsCandles(TimeSpan.FromSeconds(30)));
        Assert.Throws<ConnectorException>(() => session.Finish(() => session.Connector.MarketData.GetCandlesAsync(Eth, TimeSpan.FromSeconds(30), count: 5)));
    }

    [Fact]
    public void A_low_liquidates_although_the_close_has_recovered()
    {
        using var session = new ExchangeSession(new() { StartingBalance = 1000 }, Minute(0, 100, 100, 100, 100), Minute(1, 100, 101, 91, 100));
        session.Place(Order(100));

        session.RunTo(120);

        Assert.Equal((FillOrigin.Liquidation, 91), (Assert.Single(session.Events.OfType<ExternalFill>()).Origin, session.Events.OfType<ExternalFill>().Single().Price));
        session.AssertAccountedFor();
    }

    [Fact]
    public void Trades_alone_are_taken_as_candles_of_one_price_after_a_minute_without_a_book()
    {
        using var session = new ExchangeSession(
            new() { CandleSlippage = 0.001m }, Trade(0, Side.Buy, 90, 1), Trade(60, Side.Buy, 100, 1), Trade(70, Side.Sell, 99, 50), Trade(71, Side.Sell, 98, 5), Trade(80, Side.Sell, 96, 1));
        session.Place(Order(1));
        session.Place(Order(1, 99));
        session.Place(Stop(-1, 97));

        session.RunTo(81);

        Assert.Equal([(100.1m, 1m), (99, 0.5m), (99, 0.1m), (95.9m, 1)], session.Fills.Select(fill => (fill.Price, fill.Amount)));
        Assert.Equal(FillModels.Trades, session.Statistics.FillModels);
        session.AssertAccountedFor();
    }

    private static ExchangeSession Start(params CandleEvent[] later) => new(new() { CandleSlippage = 0.001m }, [Minute(0, 100, 100, 100, 100), .. later]);
}
