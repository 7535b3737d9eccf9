using System.Globalization;
using TradingConnectors.Testing;

namespace TradingConnectors.Backtesting.Tests.Data;

/// <summary>Real files. The expected counts, sums and times were worked out from them by a separate Python script.</summary>
public sealed class RecordedDataTests
{
    [Theory]
    [InlineData("tardis/binance-futures_book_snapshot_25_BTCUSDT.csv", "BTC-USDT", 10, 0, "5828321.86", "480.958", "2020-09-01T00:00:04.005")]
    [InlineData("tardis/binance-futures_book_snapshot_5_BTCUSDT.csv", "BTC-USDT", 10, 0, "1165690.08", "214.027", "2020-09-01T00:00:04.284")]
    [InlineData("tardis/bitmex_trades_XBTUSD.csv", "BTC-USD", 10, 0, "85315", "2161", "2020-03-01T00:00:03.276")]
    [InlineData("tardis/deribit_incremental_book_L2_BTC-PERPETUAL.csv", "BTC-USD", 1, 0, "96375", "317490", "2020-04-01T00:00:00.245")]
    [InlineData("tardis/derivative_ticker_1.csv", "BTC-USD", 2, 0, "19001", "0", "2020-03-01T00:01:03.145")]
    [InlineData("tardis/huobi-dm-swap_quotes_BTC-USD.csv", "BTC-USD", 10, 0, "172585", "63140", "2020-05-01T00:00:01.814")]
    [InlineData("binance/ADABTC-1m-2021-11-27.csv", "ADA-BTC", 10, 0, "0.00114318", "384968", "2021-11-27T00:10:00")]
    [InlineData("binance/BTCUSDT-aggTrades-2026-01-01.csv", "BTC/USDT", 5000, 0, "438622359.71", "79.74436", "2026-01-01T00:12:19.347397")]
    [InlineData("candles/BTCUSDT_1h_Cleaned.csv", "BTC-USDT", 17544, 0, "5874761263.4", "161852662.077", "2026-01-01T00:00:00")]
    [InlineData("candles/btc-perp-20211231-20220201_1m.csv", "BTC-USD", 45031, 0, "7411141024.5", "119923370570.20745", "2022-02-01T05:32:00")]
    [InlineData("candles/hyperliquid-btc-1h.csv", "BTC-USD", 800, 0, "289579788", "1069974.97783", "2026-01-31T19:00:00")]
    [InlineData("candles/hyperliquid-btc-1m.csv", "BTC-USD", 900, 0, "232056157", "4580.8356", "2026-07-26T14:49:00")]
    [InlineData("candles/UNITTEST_BTC-1m.json", "UNITTEST-BTC", 13681, 0, "121.43232969", "8177281.90904203", "2017-11-14T23:00:00")]
    [InlineData("converted/binance-futures_incremental_book_L2_2024-08-08_BTCUSDT.csv.gz", "BTC-USDT", 6548, 0, "26789337485.6", "3130717.549", "2024-08-09T00:00:01.054")]
    [InlineData("converted/binance-futures_trades_2024-08-08_BTCUSDT.csv.gz", "BTC-USDT", 21313, 0, "1314875922.6", "2429.366", "2024-08-08T23:59:59.643")]
    [InlineData("converted/hyperliquid_book_snapshot_25_2025-12-10_ETH.csv.gz", "ETH-USD", 1642, 1, "220452357.1", "5399243.9965", "2025-12-10T21:29:36.134")]
    [InlineData("converted/hyperliquid_incremental_book_L2_2025-12-10_ETH.csv.gz", "ETH-USD", 1642, 1, "220452357.1", "5399243.9965", "2025-12-10T21:29:36.134")]
    [InlineData("converted/hyperliquid_quotes_2025-12-10_ETH.csv.gz", "ETH-USD", 7838, 1, "52611874.8", "2339581.9664", "2025-12-10T21:29:36.44")]
    [InlineData("converted/hyperliquid_trades_2025-12-10_ETH.csv.gz", "ETH-USD", 5040, 0, "16889475.6", "7949.7241", "2025-12-10T21:29:35.036")]
    [InlineData("converted/market_data/20250126/19/l2Book/BTC.lz4", "BTC-USD", 46, 0, "193301280", "2935.1365", "2025-01-26T19:14:28.877")]
    [InlineData("raw/hyperliquid_btcusd_20250126.gz", "BTC-USD", 110, 0, "200024706", "2936.06423", "2025-01-26T19:14:28.877")]
    [InlineData("raw/binance-spot_btcusdt_20240808.gz", "BTC/USDT", 41247, 0, "11834666147.97", "159537.71487", "2024-08-09T00:00:01.271")]
    [InlineData("raw/binance-usdm_btcusdt_20240808.gz", "BTC-USDT", 93950, 0, "36261815158", "3687635.04", "2024-08-09T00:00:01.054")]
    public void Every_price_and_amount_of_a_real_file_is_read(string file, string pair, int count, int gaps, string prices, string amounts, string last)
    {
        var events = MarketFiles.Open(PathOf(file)).Read().ToList();
        var levels = events.SelectMany(LevelsOf).ToList();

        Assert.Equal(pair, Assert.Single(events.Select(next => next.TradingPair).Distinct()));
        Assert.Equal((count, gaps), (events.Count(next => next is not GapEvent), events.Count(next => next is GapEvent)));
        Assert.Equal(decimal.Parse(prices, CultureInfo.InvariantCulture), levels.Sum(level => level.Price));
        Assert.Equal(decimal.Parse(amounts, CultureInfo.InvariantCulture), decimal.Round(levels.Sum(level => level.Amount), 8));
        Assert.Equal(DateTimeOffset.Parse(last + "Z", CultureInfo.InvariantCulture), events.Max(next => next.ExchangeTime));
    }

    [Fact]
    public void The_collectors_frames_and_their_conversion_to_Tardis_give_the_same_books_and_trades()
    {
        var raw = MarketFiles.Open(PathOf("raw/binance-usdm_btcusdt_20240808.gz")).Read().ToList();
        var converted = MarketFiles.Open([PathOf("converted")], new MarketFileOptions { TradingPairs = ["BTC-USDT"] }).Read().ToList();

        Assert.Equal(converted.OfType<TradeEvent>().Select(trade => (trade.ExchangeTime, trade.Side, trade.TradeId)), raw.OfType<TradeEvent>().Select(trade => (trade.ExchangeTime, trade.Side, trade.TradeId)));
        Assert.Equal((61659.7m, 61659.8m), BestPricesAfter(raw));
        Assert.Equal((61659.7m, 61659.8m), BestPricesAfter(converted));
    }

    [Fact]
    public void A_folder_that_holds_the_same_book_twice_gives_it_once()
    {
        var source = MarketFiles.Open([PathOf("converted")], new MarketFileOptions { TradingPairs = ["ETH-USD"] });
        var events = source.Read().ToList();

        Assert.Equal((1642, 7838, 5040, 1), (events.Count(next => next is BookEvent { Depth: 20 }), events.OfType<QuoteEvent>().Count(), events.OfType<TradeEvent>().Count(), events.OfType<GapEvent>().Count()));
        Assert.Equal(events.OrderBy(next => next.ReceiveTime), events);
        Assert.Contains("both hold books of ETH-USD", Assert.Single(source.Notes));
    }

    [Fact]
    public void The_inferred_rules_are_the_exchanges_own()
    {
        var rules = MarketFiles.Open(PathOf("converted")).DescribeMarkets().Select(market => (market.TradingPair, market.Rule.PriceTick, market.Rule.AmountStep));

        Assert.Equal([("BTC-USDT", 0.1m, 0.001m), ("BTC-USD", 1m, 0.00001m), ("ETH-USD", 0.1m, 0.0001m)], rules);
    }

    [Theory]
    [InlineData("hyperliquid-2025-09-03/trades_BTC.csv", 1497 - 30)]
    [InlineData("hyperliquid-btc-2025-09/trades_BTC.csv", 12261 - 10)]
    public void Trades_that_a_new_connection_repeats_are_dropped_from_a_users_own_format(string file, int count)
    {
        var trades = File.ReadLines(PathOf(file)).Skip(1).Select(line => line.Split(',')).Select(cells => new TradeEvent
        {
            TradingPair = "BTC-USD",
            ReceiveTime = DateTimeOffset.UnixEpoch.AddSeconds(double.Parse(cells[0], CultureInfo.InvariantCulture)),
            Price = decimal.Parse(cells[1], CultureInfo.InvariantCulture),
            Amount = decimal.Parse(cells[2], NumberStyles.Float, CultureInfo.InvariantCulture),
            Side = Enum.Parse<Side>(cells[3], ignoreCase: true),
            TradeId = cells[4],
            ExchangeTime = DateTimeOffset.FromUnixTimeMilliseconds(long.Parse(cells[5], CultureInfo.InvariantCulture)),
        });

        Assert.Equal(count, MarketDataSource.Merge(new ListedSource(trades)).Read().Count());
    }

    [Fact]
    public void Parquet_is_refused_by_name() =>
        Assert.Contains("this is a Parquet file", Assert.Throws<MarketDataException>(() => MarketFiles.Open(PathOf("hyperliquid-eth-2025-12-10"))).Message);

    private static string PathOf(string file) => SharedData.RecordedPath("market-data", file);

    private static IEnumerable<(decimal Price, decimal Amount)> LevelsOf(MarketEvent next) => next switch
    {
        BookEvent book => book.Bids.Concat(book.Asks).Select(level => (level.Price, level.Amount)),
        BookDeltaEvent delta => delta.Bids.Concat(delta.Asks).Select(level => (level.Price, level.Amount)),
        QuoteEvent { Bid: { } bid, Ask: { } ask } => [(bid.Price, bid.Amount), (ask.Price, ask.Amount)],
        TradeEvent trade => [(trade.Price, trade.Amount)],
        MarkEvent mark => [(mark.MarkPrice, 0)],
        CandleEvent { Candle: var candle } => [(candle.Open + candle.High + candle.Low + candle.Close, candle.Volume)],
        _ => [],
    };

    private static (decimal Bid, decimal Ask) BestPricesAfter(List<MarketEvent> events)
    {
        var book = events.OfType<BookEvent>().Single();
        var deltas = events.OfType<BookDeltaEvent>().ToList();
        return (Remaining(book.Bids.Concat(deltas.SelectMany(delta => delta.Bids))).Max(), Remaining(book.Asks.Concat(deltas.SelectMany(delta => delta.Asks))).Min());

        static IEnumerable<decimal> Remaining(IEnumerable<BookLevel> changes) =>
            changes.GroupBy(level => level.Price).Where(price => price.Last().Amount > 0).Select(price => price.Key);
    }
}
