namespace TradingConnectors.Backtesting.Tests.Data;

public sealed class TardisTests : IDisposable
{
    private const string Eth = "hyperliquid,ETH";
    private const string Btc = "binance-futures,BTCUSDT";

    private readonly DataFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Rows_of_one_receive_time_are_one_event_and_deltas_wait_for_the_first_snapshot()
    {
        _folder.Write("a.csv", Rows.Deltas(Btc, "0,false,bid,1,1", "1>2,true,bid,98,1", "1>2,true,bid,99,9e-05", "1>2,true,ask,101,2", "1>2,false,ask,101,0", "3,false,bid,97,5", "3,false,ask,102,6"));

        Assert.Equal(["1>2 BTC-USDT book 0.00009@99,1@98|2@101", "1>2 BTC-USDT delta |0@101", "3 BTC-USDT delta 5@97|6@102"], _folder.Events());
    }

    [Fact]
    public void Each_of_Hyperliquids_snapshots_replaces_the_book_and_has_the_depth_of_its_feed()
    {
        _folder.Write("a.csv", Rows.Deltas(Eth, ["1>2,true,bid,99,1", .. Enumerable.Range(1, 6).Select(price => $"2,true,bid,{price},1")]));

        Assert.Equal(["1>2 ETH-USD book5 1@99|", "2 ETH-USD book20 1@6,1@5,1@4,1@3,1@2,1@1|"], _folder.Events());
    }

    [Fact]
    public void A_snapshot_file_has_the_depth_of_its_columns_and_may_leave_levels_empty()
    {
        const string Columns = "asks[0].price,asks[0].amount,bids[0].price,bids[0].amount,asks[1].price,asks[1].amount,bids[1].price,bids[1].amount";
        _folder.Write("a.csv", Rows.Tardis(Btc, Columns, "1,101,1,99,2,102,3,,"));

        Assert.Equal(["1 BTC-USDT book2 2@99|1@101,3@102"], _folder.Events());
    }

    [Fact]
    public void Trades_of_an_unknown_side_and_those_sent_again_are_dropped()
    {
        _folder.Write("a.csv", Rows.Trades(Eth, "1,a,buy,10,1", "2,b,unknown,10,1", "1>9,a,buy,10,1", "9,c,sell,10,1", "9,0,sell,10,1", "9,0,sell,10,1", "9,c,sell,11,1"));

        Assert.Equal(["1 ETH-USD Buy 1@10 a", "9 ETH-USD Sell 1@10 c", "9 ETH-USD Sell 1@10 0", "9 ETH-USD Sell 1@10 0", "9 ETH-USD Sell 1@11 c"], _folder.Events());
    }

    [Fact]
    public void A_quote_is_the_whole_book_only_while_there_is_no_deeper_one()
    {
        _folder.Write("quotes.csv", Rows.Quotes(Btc, "1,1,101,99,2", "3,,,99,4"));
        _folder.Write("books.csv", Rows.Books(Btc, "2,101,1,99,2"));

        Assert.Equal(["1 BTC-USDT top 2@99|1@101", "2 BTC-USDT book1 2@99|1@101", "3 BTC-USDT quote 4@99|"], _folder.Events());
    }

    [Fact]
    public void The_last_running_rate_before_the_hour_is_charged_once_also_across_two_files()
    {
        _folder.Write("1.csv", Rows.Ticker(Eth, "-20,,0.1,,,,100,101", "-10,,0.0002,,,,102,103"));
        _folder.Write("2.csv", Rows.Ticker(Eth, "-0.1>0.1,,0.3,,,,104,105", "5,,0.4,,,,106,107"));

        Assert.Equal(["0 ETH-USD funding 0.0002 102"], _folder.Events().Where(line => line.Contains("funding")));
    }

    [Fact]
    public void A_rate_is_charged_at_its_own_funding_time_when_the_receive_clock_is_behind()
    {
        _folder.Write("a.csv", Rows.Ticker(Btc, "-1>-3,1735689600000000,0.0001,,,,100,101", "1>-1,1735718400000000,0.0005,,,,100,101", "9000,1735718400000000,0.0005,,,,100,101"));

        Assert.Equal(["0>-1 BTC-USDT funding 0.0001 100"], _folder.Events().Where(line => line.Contains("funding")));
    }

    [Fact]
    public void Funding_history_and_a_running_rate_never_both_charge_one_hour()
    {
        _folder.Write("ticker.csv", Rows.Ticker(Eth, "-10,,0.1,,,,100,101", "3590,,0.2,,,,100,101", "3610,,0.3,,,,100,101"));
        _folder.Write("history.csv", "exchange,symbol,funding_time,funding_rate,price\nhyperliquid,ETH,1735689600040,0.1,\nhyperliquid,ETH,2025-01-01T01:00:00.050Z,-0.25,99\n");

        Assert.Equal(["0 ETH-USD funding 0.1 100", "3600.05 ETH-USD funding -0.25 99"], _folder.Events().Where(line => line.Contains("funding")));
    }

    [Theory]
    [InlineData("hyperliquid", "KPEPE", "kPEPE-USD")]
    [InlineData("hyperliquid", "KAITO", "KAITO-USD")]
    [InlineData("hyperliquid", "XYZ:TSLA", "xyz:TSLA-USD")]
    [InlineData("hyperliquid", "PURR/USDC", "PURR/USDC")]
    [InlineData("hyperliquid", "@107", "@107/USDC")]
    [InlineData("dydx-v4", "BTC-USD", "BTC-USD")]
    [InlineData("binance-futures", "1000PEPEUSDT", "1000PEPE-USDT")]
    [InlineData("binance-futures", "SUSDT", "S-USDT")]
    [InlineData("binance-futures", "BTCUSDT_250328", "BTCUSDT_250328")]
    [InlineData("binance", "ETHBTC", "ETH/BTC")]
    [InlineData("binance", "BTCFDUSD", "BTC/FDUSD")]
    [InlineData("binance", "BTCBUSD", "BTC/BUSD")]
    [InlineData("binance-delivery", "DOTUSD_PERP", "DOT-USD")]
    [InlineData("bitmex", "XBTUSD", "BTC-USD")]
    [InlineData("deribit", "BTC-PERPETUAL", "BTC-USD")]
    [InlineData("okex-swap", "BTC-USDT-SWAP", "BTC-USDT")]
    [InlineData("coinbase", "BTC-USD", "BTC/USD")]
    public void A_symbol_becomes_a_pair(string exchange, string symbol, string pair)
    {
        _folder.Write("a.csv", Rows.Trades($"{exchange},{symbol}", "1,a,buy,10,1"));

        Assert.Equal(pair, Assert.Single(_folder.Open().Read()).TradingPair);
        Assert.Equal(pair, Symbols.ToPair(exchange, Symbols.FromPair(exchange, pair)));
    }

    [Theory]
    [InlineData("0,b,buy,10,1", "out of order, since 2025-01-01T00:00:00Z follows 2025-01-01T00:00:01Z")]
    [InlineData("2,b,long,10,1", "side is \"long\", which is not buy, sell or unknown")]
    [InlineData("2,b,buy,NaN,1", "price is \"NaN\", which is not a number")]
    [InlineData("2,b,buy,,1", "price is empty")]
    [InlineData("2,b,buy,0,1", "a price must be above zero")]
    [InlineData("2,b,buy,1e20,1", "a price must be above zero and at most")]
    [InlineData("2,b,buy,10,-1", "an amount must be from zero")]
    [InlineData("2,b,buy,10", "the row has 7 of the table's 8 cells")]
    [InlineData("2,b,buy,1,000.5,1", "a number may hold the separator")]
    [InlineData("2,\"b,buy,10,1", "a quotation mark is not closed")]
    [InlineData("2,b,\u001b[2J,10,1", "side is \"?[2J\"")]
    public void A_bad_row_is_refused_with_its_line_and_cause(string row, string cause)
    {
        _folder.Write("a.csv", Rows.Trades(Eth, "1,a,buy,10,1", row, "3,\"c,buy,10,1"));

        _folder.AssertRefused(3, cause);
    }

    [Theory]
    [InlineData("ETH.")]
    [InlineData("<b>ETH</b>")]
    [InlineData("\uff25TH")]
    public void A_symbol_that_would_pass_for_another_market_is_refused(string symbol)
    {
        _folder.Write("a.csv", Rows.Trades($"hyperliquid,{symbol}", "1,a,buy,10,1"));

        _folder.AssertRefused(2, "is not a name");
    }

    [Fact]
    public void A_missing_column_is_named()
    {
        _folder.Write("a.csv", Rows.Tardis(Eth, "id,side,price", "1,a,buy,10"));

        _folder.AssertRefused(1, "no column named amount");
    }

    [Fact]
    public void A_snapshot_that_lists_a_price_twice_is_refused()
    {
        _folder.Write("a.csv", Rows.Deltas(Btc, "1,true,bid,99,1", "1,true,bid,99,2"));

        _folder.AssertRefused(3, "lists the price 99 twice");
    }
}
