using TradingConnectors.Venues;
using static TradingConnectors.Backtesting.Tests.Script;

namespace TradingConnectors.Backtesting.Tests;

public sealed class FeedTimingTests
{
    [Fact]
    public void An_order_meets_a_book_that_the_strategy_has_not_received_yet()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 100), Book(1, 99, 100.5m, received: 3));
        session.RunTo(2);

        session.Place(Order(1));

        Assert.Equal((100.5m, At(2.1), At(2.2)), (session.Fills[0].Price, session.Fills[0].TradedAt, session.Fills[0].Timestamp));
        Assert.Equal(100, session.Connector.GetOrderBook(Eth)!.BestAsk);
        Assert.Equal((1, TimeSpan.FromSeconds(1.1)), (session.Statistics.TakerFills, session.Statistics.MaxBookAge));
        session.RunTo(3);
        Assert.Equal(new BookLevel { Price = 100.5m, Amount = 100 }, session.Connector.GetOrderBook(Eth)!.Asks[0]);
    }

    [Fact]
    public void An_event_is_not_seen_before_it_has_happened_although_the_receive_clock_is_behind()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 100), Book(5, 101, 102, received: 3.7));

        session.RunTo(4.999);
        Assert.Equal(99, session.Connector.GetOrderBook(Eth)!.BestBid);
        session.RunTo(5);
        Assert.Equal(101, session.Connector.GetOrderBook(Eth)!.BestBid);
    }

    [Fact]
    public void A_trade_that_is_received_after_later_events_fills_at_its_own_time()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 101), Book(2, 99, 101), Book(8, 99, 101), Trade(1, Side.Sell, 100, 1, received: 9));
        var id = session.Place(Order(1, 100));

        session.RunTo(1.1);

        Assert.Equal(("Created, Filled 1, Completed 1", At(1)), (session.StoryOf(id), session.Fills[0].TradedAt));
    }

    [Fact]
    public void An_event_beyond_the_look_ahead_is_matched_late_and_counted()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 101), Trade(1, Side.Sell, 100, 1, received: 30));
        session.Place(Order(1, 100));

        session.RunTo(30);

        Assert.Equal((At(20), 1), (session.Fills[0].TradedAt, session.Statistics.LateEvents));
    }

    [Fact]
    public void Only_ten_seconds_of_data_are_read_ahead()
    {
        var read = 0;
        var clock = new Microsoft.Extensions.Time.Testing.FakeTimeProvider(At(100));
        var data = Enumerable.Range(0, 1_000_000).Select(second => Book(read = second, 99, 100));
        using var exchange = new SimulatedExchange(new(), [new TradingRule { TradingPair = Eth, PriceTick = 1, AmountStep = 1 }], clock, data);

        exchange.RunDue();

        Assert.Equal((At(101), 112, true), (exchange.NextTime, read, exchange.HasData));
    }

    [Fact]
    public void A_delta_never_overtakes_its_snapshot()
    {
        var delta = new BookDeltaEvent { TradingPair = Eth, ExchangeTime = At(0.5), ReceiveTime = At(1.1), Bids = [], Asks = Level(100.5m) };
        using var session = new ExchangeSession(new(), Quote(0.9, 99, 100, isWhole: true), Book(0.8, 99, 100, received: 1), delta);
        session.RunTo(2);

        session.Place(Order(150));

        Assert.Equal([(100m, 100m), (100.5m, 50m)], session.Fills.Select(fill => (fill.Price, fill.Amount)));
        Assert.Equal(2, session.Connector.GetOrderBook(Eth)!.Asks.Length);
    }

    [Fact]
    public void An_older_snapshot_does_not_take_back_the_best_prices_of_a_newer_quote()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 100), Quote(2, 99.5m, 100.5m, isWhole: false), Book(1, 98, 100, received: 3), Quote(1.5, 90, 91, isWhole: false, received: 4));

        session.RunTo(4);

        var book = session.Connector.GetOrderBook(Eth)!;
        Assert.Equal([99.5m, 98], book.Bids.Select(level => level.Price));
        Assert.Equal((100.5m, At(2)), (book.BestAsk, book.Timestamp));
    }

    [Fact]
    public void No_query_reveals_a_fill_before_its_report_could_have_arrived()
    {
        using var session = new ExchangeSession(new() { ResponseLatency = TimeSpan.FromSeconds(2) }, Book(0, 99, 101), Trade(10, Side.Sell, 100, 1));
        session.Place(Order(1, 100));
        session.RunTo(11.9);

        Assert.Empty(session.Finish(() => session.Connector.Account.GetSummaryAsync()).Positions);
        Assert.Empty(session.Finish(() => session.Connector.Account.GetFillsAsync(At(0), At(20))));
        Assert.Equal(100_000, session.Exchange.Equity);
        session.RunTo(12);
        Assert.Equal(1, Assert.Single(session.Finish(() => session.Connector.Account.GetSummaryAsync()).Positions).Amount);
    }

    [Fact]
    public void A_gap_withdraws_the_book_and_rejects_orders_until_the_next_book()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 101), Gap(5), Trade(6, Side.Sell, 90, 5), Book(12, 99, 101));
        var resting = session.Place(Order(1, 100));
        session.RunTo(7);

        Assert.Null(session.Connector.GetOrderBook(Eth));
        Assert.Equal(["Failed MarketClosed", "Failed NoMarketPrice"], new[] { Order(1, 100), Order(1) }.Select(order => session.StoryOf(session.Place(order))));
        session.RunTo(12);

        Assert.Equal([true, false], session.Events.OfType<FeedChanged>().Where(each => each.Feed.Kind == MarketDataKind.OrderBook).Select(each => each.IsStale));
        Assert.Equal(("Created", 1, TimeSpan.FromSeconds(7), 1), (session.StoryOf(resting), session.Statistics.Gaps, session.Statistics.GapTime, session.Statistics.OrdersWithoutBook));
        session.AssertAccountedFor();
    }

    [Fact]
    public void A_mark_from_before_a_gap_is_not_shown_again_after_it()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 101), Mark(0, 100), Gap(5), Book(10, 89, 91), Mark(15, 90));
        session.Finish(() => session.Connector.WatchPricesAsync(Eth, CancellationToken.None));

        session.RunTo(14);
        Assert.Null(session.Connector.GetPrices(Eth));
        session.RunTo(15);
        Assert.Equal(90, session.Connector.GetPrices(Eth)?.MarkPrice);
    }

    [Fact]
    public void Without_marks_a_trade_fires_a_stop_against_the_book_of_its_instant()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 100), Trade(5, Side.Sell, 95, 1), Book(5, 94, 96));
        session.Place(Order(1));
        session.Place(Stop(-1, 95));

        session.RunTo(6);

        Assert.Equal((94, 95), (session.Fills[1].Price, session.Exchange.GetMark(Eth)));
    }

    [Fact]
    public void With_marks_no_trade_fires_a_stop_not_even_before_the_first_mark()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 100), Trade(5, Side.Sell, 94, 1), Mark(6, 96), Trade(60, Side.Sell, 94, 1));
        session.Place(Order(1));
        var stop = session.Place(Stop(-1, 95));

        session.RunTo(61);

        Assert.True(session.Connector.GetOrder(stop)!.IsUntriggered);
    }

    [Fact]
    public void Quotes_alone_give_a_book_marks_fills_and_candles()
    {
        using var session = new ExchangeSession(new(), Quote(0, 99, 101, isWhole: true), Quote(30, 97, 98, isWhole: true), Quote(61, 95, 96, isWhole: true));
        session.Place(Order(1, 98.5m));
        session.Place(Stop(-1, 96));

        session.RunTo(62);

        Assert.Equal([(98.5m, Liquidity.Maker), (95, Liquidity.Taker)], session.Fills.Select(fill => (fill.Price, fill.Liquidity)));
        var candle = Assert.Single(session.Finish(() => session.Connector.MarketData.GetCandlesAsync(Eth, TimeSpan.FromMinutes(1), count: 5)));
        Assert.Equal((100, 97.5m, 0, FillModels.Quotes), (candle.Open, candle.Close, candle.Volume, session.Statistics.FillModels));
    }

    [Fact]
    public void A_candle_is_shown_once_its_last_trade_has_been_received_and_holds_that_trade()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 101), Trade(10, Side.Buy, 101, 1), Trade(60, Side.Buy, 200, 7), Trade(59.9, Side.Sell, 99, 2, received: 61.5));
        var candles = session.Collect(session.Connector.MarketData.WatchCandlesAsync(Eth, TimeSpan.FromMinutes(1), history: 10, CancellationToken.None));

        session.RunTo(61.4);
        Assert.Empty(session.Finish(() => session.Connector.MarketData.GetCandlesAsync(Eth, TimeSpan.FromMinutes(1), count: 5)));
        session.RunTo(180);

        Assert.Equal(
            [(At(61.5), 101m, 99m, 3m), (At(120), 200m, 200m, 7m), (At(180), 200m, 200m, 0m)],
            candles.Select(each => (each.Time, each.Item.High, each.Item.Close, each.Item.Volume)));
    }

    [Fact]
    public void Candles_before_the_books_are_history_and_those_beside_trades_are_not_counted_twice()
    {
        using var session = new ExchangeSession(new(), Minute(0, 90, 92, 88, 91), Book(60, 99, 101), Trade(70, Side.Buy, 101, 1), Minute(1, 101, 101, 101, 101, volume: 1));
        session.RunTo(120);

        session.Place(Order(1));

        var candles = session.Finish(() => session.Connector.MarketData.GetCandlesAsync(Eth, TimeSpan.FromMinutes(1), count: 5));
        Assert.Equal([1000, 1], candles.Select(candle => candle.Volume));
        Assert.Equal(101, session.Fills[0].Price);
    }

    [Theory]
    [InlineData("order", "in the order of their receive times")]
    [InlineData("price", "TradeEvent of ETH-USD at 2025-01-01T00:00:01")]
    [InlineData("future", "before its candle has closed")]
    public void An_impossible_event_is_refused_with_its_cause(string fault, string message)
    {
        MarketEvent[] data = fault switch
        {
            "order" => [Book(0, 99, 100), Book(9, 99, 100), Book(-5, 99, 100)],
            "price" => [Book(0, 99, 100), Trade(1, Side.Buy, 0, 1)],
            _ => [new CandleEvent { TradingPair = Eth, ExchangeTime = At(0), Candle = Minute(0, 1, 1, 1, 1).Candle }],
        };

        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => new ExchangeSession(new(), data)).Message, StringComparison.Ordinal);
    }
}
