namespace TradingConnectors.Backtesting.Tests.Data;

public sealed class ExchangeFileTests : IDisposable
{
    private const string Book = """{"channel":"l2Book","data":{"coin":"BTC","time":1735689601000,"levels":[[{"px":"99.0","sz":"1.5","n":1}],[{"px":"101.0","sz":"2","n":3}]]}}""";
    private const string Taker = """["0xa",{"coin":"BTC","px":"100","sz":"2","side":"A","time":1735689601000,"crossed":true,"tid":7}]""";
    private const string Maker = """["0xb",{"coin":"BTC","px":"100","sz":"2","side":"B","time":1735689601000,"crossed":false,"tid":7}]""";

    private const string Contexts = """
        time,coin,funding,open_interest,prev_day_px,day_ntl_vlm,premium,oracle_px,mark_px,mid_px,impact_bid_px,impact_ask_px
        2024-12-31T23:59:00Z,BTC,1.25e-05,1,1,1,,100,101,,,
        2024-12-31T23:59:00Z,kPEPE,0.002,1,1,1,0,0.02,0.021,1,1,1
        2025-01-01T00:00:00Z,BTC,0.5,1,1,1,,102,103,,,
        """;

    private readonly DataFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Hyperliquids_hours_are_read_in_the_order_of_their_times_and_not_of_their_names()
    {
        _folder.Write("10/l2Book/BTC.lz4", DataFolder.Lz4($$"""{"time":"2025-01-01T00:00:03.123456789","ver_num":1,"raw":{{Book}}}"""));
        _folder.Write("9/l2Book/BTC.lz4", DataFolder.Lz4($$"""{"time":"2025-01-01T00:00:02","ver_num":1,"raw":{{Book}}}"""));

        Assert.Equal(["1>2 BTC-USD book5 1.5@99|2@101", "1>3.1234567 BTC-USD book5 1.5@99|2@101"], _folder.Events());
    }

    [Fact]
    public void Asset_contexts_give_every_coins_prices_and_charge_the_rate_of_the_minute_before_the_hour()
    {
        _folder.Write("20250101.csv.lz4", DataFolder.Lz4(Contexts));

        string[] expected =
        [
            "-60 BTC-USD mark 101 100 0.0000125 0", "-60 kPEPE-USD mark 0.021 0.02 0.002 0",
            "0 BTC-USD funding 0.0000125 100", "0 kPEPE-USD funding 0.002 0.02", "0 BTC-USD mark 103 102 0.5 3600",
        ];
        Assert.Equal(expected, _folder.Events());
    }

    [Fact]
    public void Beside_one_coins_file_a_file_of_every_coin_gives_only_that_coin()
    {
        _folder.Write("contexts.csv", Contexts);
        _folder.Write("trades.csv", Rows.Trades("hyperliquid,KPEPE", "1,a,buy,0.02,100"));

        Assert.Equal(["-60 kPEPE-USD mark 0.021 0.02 0.002 0", "0 kPEPE-USD funding 0.002 0.02", "1 kPEPE-USD Buy 100@0.02 a"], _folder.Events());
    }

    [Theory]
    [InlineData($$"""{"local_time":"2025-01-01T00:00:01.25","block_time":"2025-01-01T00:00:01","block_number":1,"events":[{{Maker}},{{Taker}}]}""", "1>1.25 BTC-USD Sell 2@100 7")]
    [InlineData($"{Maker}\n{Taker}\n", "1 BTC-USD Sell 2@100 7")]
    [InlineData("""{"coin":"BTC","side":"B","time":"2025-01-01T00:00:01.000000001","px":"100","sz":"2","hash":"0x1","trade_dir_override":"Na","side_info":[{},{}]}""", "1 BTC-USD Buy 2@100")]
    public void A_nodes_trade_comes_once_with_the_takers_side(string lines, string expected)
    {
        _folder.Write("0.lz4", DataFolder.Lz4(lines));

        Assert.Equal([expected], _folder.Events());
    }

    [Fact]
    public void The_collectors_Hyperliquid_frames_give_books_quotes_and_trades()
    {
        _folder.Write("btc.gz", DataFolder.Gzip($$$"""
            1735689601500000000 {"channel":"pong"}
            1735689602000000000 {{{Book}}}
            1735689603000000000 {"channel":"bbo","data":{"coin":"BTC","time":1735689602000,"bbo":[{"px":"100","sz":"1","n":1},null]}}
            1735689602999000000 {"channel":"trades","data":[{"coin":"BTC","side":"B","px":"101","sz":"1","time":1735689602500,"tid":5}]}
            """));

        Assert.Equal(["1>2 BTC-USD book5 1.5@99|2@101", "2>3 BTC-USD quote 1@100|", "2.5>3 BTC-USD Buy 1@101 5"], _folder.Events());
    }

    [Fact]
    public void Binances_snapshot_is_brought_up_to_date_and_a_lost_delta_is_a_gap()
    {
        _folder.Write("btcusdt.gz", DataFolder.Gzip($$"""
            1735689601000000000 {{Depth(1, first: 1, last: 5)}}
            1735689602000000000 {{Depth(2, first: 6, last: 9)}}
            1735689603000000000 {"lastUpdateId":7,"bids":[["99","1"]],"asks":[["101","1"]]}
            1735689604000000000 {{Depth(4, first: 10, last: 10)}}
            1735689605000000000 {{Depth(5, first: 12, last: 13)}}
            1735689606000000000 {{Depth(6, first: 14, last: 15)}}
            1735689607000000000 {"lastUpdateId":15,"bids":[["98","1"]],"asks":[]}
            """));

        Assert.Equal(["2>3 BTC/USDT book 1@99|1@101", "2>3 BTC/USDT delta 2@99|", "4 BTC/USDT delta 4@99|", "5 BTC/USDT gap", "6>7 BTC/USDT book 1@98|"], _folder.Events());

        static string Depth(int second, int first, int last) =>
            $$$"""{"stream":"btcusdt@depth","data":{"e":"depthUpdate","E":173568960{{{second}}}000,"s":"BTCUSDT","U":{{{first}}},"u":{{{last}}},"b":[["99","{{{second}}}"]],"a":[]}}""";
    }

    [Fact]
    public void The_collectors_futures_frames_give_marks_and_leave_out_the_insurance_funds_trades()
    {
        _folder.Write("btcusdt.gz", """
            1735689601000000000 {"lastUpdateId":7,"E":1735689600900,"T":1735689600800,"bids":[["99","1"]],"asks":[]}
            1735689602000000000 {"stream":"s","data":{"e":"markPriceUpdate","E":1735689602000,"s":"BTCUSDT","p":"100","i":"101","r":"0.0001","T":1735718400000}}
            1735689603000000000 {"stream":"s","data":{"e":"trade","T":1735689603000,"s":"BTCUSDT","t":1,"p":"90","q":"1","X":"INSURANCE_FUND","m":true}}
            1735689603000000000 {"stream":"s","data":{"e":"trade","T":1735689603000,"s":"BTCUSDT","t":2,"p":"99","q":"1","X":"MARKET","m":true}}
            """);

        Assert.Equal(["0.8>1 BTC-USDT book 1@99|", "2 BTC-USDT mark 100 101 0.0001 28800", "3 BTC-USDT Sell 1@99 2"], _folder.Events());
    }

    [Theory]
    [InlineData("""{"channel":"l2Book","data":{"coin":"BTC","ti""", "is not valid JSON")]
    [InlineData("""{"channel":"l2Book","data":{"coin":"BTC","levels":[[],[]]}}""", "time is missing")]
    [InlineData("""{"channel":"l2Book","data":{"coin":"BTC","time":1735689601000,"levels":[[{"px":"x","sz":"1"}],[]]}}""", "px is \"x\", which is not a number")]
    [InlineData("""{"channel":"l2Book","data":{"coin":["BTC"]}}""", "which is not text")]
    [InlineData("""{"topic":"orderbook.50.BTCUSDT"}""", "neither Hyperliquid nor Binance")]
    public void A_bad_frame_is_refused_with_its_line_and_cause(string frame, string cause)
    {
        _folder.Write("btc.gz", $"1735689602000000000 {Book}\r\n\r\n1735689603000000000 {frame}");

        _folder.AssertRefused(3, cause);
    }

    [Theory]
    [InlineData("5,100.5,2,201,1735689601000000,True,True", "1 ETH/USDT Sell 2@100.5 5")]
    [InlineData("5,100.5,2,201,1735689601000,false", "1 ETH-USDT Buy 2@100.5 5")]
    [InlineData("id,price,qty,quote_qty,time,is_buyer_maker\n5,100.5,2,201,1735689601000,true", "1 ETH-USDT Sell 2@100.5 5")]
    [InlineData("0,100.5,2,0,0,1735689601000,False,True", "1 ETH/USDT Buy 2@100.5 0")]
    [InlineData("5,100.5,2,8,9,1735689601000,true", "1 ETH-USDT Sell 2@100.5 5")]
    [InlineData(",0,1,2,3,4,5\n0,5,100.5,2,201,1735689601000,False", "1 ETH-USDT Buy 2@100.5 5")]
    [InlineData("5;100,5;2;8;9;1735689601000;WAHR;WAHR", "1 ETH/USDT Sell 2@100.5 5")]
    [InlineData("agg_trade_id,price,quantity,first_trade_id,last_trade_id,transact_time,is_buyer_maker\n5,100.5,2,8,9,1735689601000,false", "1 ETH-USDT Buy 2@100.5 5")]
    [InlineData("5,99,1,101,2,1735689601000,1735689601005", "1>1.005 ETH-USDT top 1@99|2@101")]
    [InlineData("update_id,best_bid_price,best_bid_qty,best_ask_price,best_ask_qty,transaction_time,event_time\n5,99,1,101,2,1735689601000,1735689601005", "1>1.005 ETH-USDT top 1@99|2@101")]
    [InlineData("1735689600000000,2,4,1,3,10,1735689659999999,30,7,5,15,0", "60 ETH-USDT candle from 0 2 4 1 3 10")]
    [InlineData("open_time,open,high,low,close,volume,close_time,quote_volume,count,taker_buy_volume,taker_buy_quote_volume,ignore\n1735689600000,2,4,1,3,10,1735693199999,30,7,5,15,0", "3600 ETH-USDT candle from 0 2 4 1 3 10")]
    public void Binances_zips_are_read_with_or_without_a_header(string table, string expected)
    {
        _folder.Write("ETHUSDT-data-2025-01.zip", DataFolder.Zip(table, "ETHUSDT-data-2025-01.csv"));
        _folder.Write("ETHUSDT-data-2025-01.zip.CHECKSUM", "0123  ETHUSDT-data-2025-01.zip");

        Assert.Equal([expected], _folder.Events());
        Assert.Contains("going by its name", Assert.Single(_folder.Open().Notes));
    }

    [Theory]
    [InlineData("5,100.5,2,201,1735689602000,false\n6,100.5,2,201,1735689601000,false", 2, "out of order")]
    [InlineData("5,100.5,2,201,1735689602000,fa\n6,100.5,2,201,1735689603000,false", 1, "not a header or a row")]
    public void A_bad_row_of_Binances_is_refused_even_where_a_title_could_stand(string table, long line, string cause)
    {
        _folder.Write("ETHUSDT-trades.csv", table);

        _folder.AssertRefused(line, cause);
    }
}
