namespace TradingConnectors.Backtesting.Tests.Data;

public sealed class MergingTests : IDisposable
{
    private const string Eth = "dydx-v4,ETH-USD";
    private const string Btc = "dydx-v4,BTC-USD";

    private readonly DataFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Files_merge_by_receive_time_and_other_files_in_the_folder_are_left_out()
    {
        _folder.Write("z/eth.csv", Rows.Trades(Eth, "1,a,buy,10,1", "0>3,b,buy,10,1"));
        _folder.Write("btc.csv", Rows.Trades(Btc, "2,a,buy,10,1"));
        _folder.Write("README.md", Rows.Trades(Btc, "9,z,buy,10,1"));
        _folder.Write("report.json", """{"profit":1}""");
        _folder.Write(".git/objects.gz", "hidden");

        Assert.Equal(["1 ETH-USD Buy 1@10 a", "2 BTC-USD Buy 1@10 a", "0>3 ETH-USD Buy 1@10 b"], _folder.Events());
        Assert.Collection(_folder.Open().Notes, note => Assert.Contains("README.md was left out", note), note => Assert.Contains("report.json was left out", note));
    }

    [Fact]
    public void A_file_that_was_named_or_looks_like_data_is_never_left_out()
    {
        var readme = _folder.Write("README.md", "Hello");
        _folder.Write("other.csv", "a,b\n1,2\n");

        _folder.AssertRefused(1, "other.csv:1: this is not a header or a row of any market data format");
        Assert.Equal(readme, Assert.Throws<MarketDataException>(() => MarketFiles.Open(readme)).Path);
        Assert.Contains("no such file or folder", Assert.Throws<MarketDataException>(() => MarketFiles.Open(readme + "x")).Message);
    }

    [Fact]
    public void More_files_than_may_be_open_at_once_are_read_one_after_another()
    {
        var days = Enumerable.Range(0, DataLimits.OpenFiles + 1).ToList();
        days.ForEach(day => _folder.Write($"{day}.csv", Rows.Trades(Eth, $"{day},{day},buy,10,1")));

        Assert.Equal(days.Select(day => Rows.Start.AddSeconds(day)), _folder.Open().Read().Select(next => next.ReceiveTime));
    }

    [Fact]
    public void Too_many_sources_for_one_time_are_refused()
    {
        var sources = Enumerable.Repeat(new ListedSource(ListedSource.Trade(1, 10, 1)), DataLimits.OpenFiles + 1);

        Assert.Contains("more than 500 files cover the same time", Assert.Throws<MarketDataException>(() => MarketDataSource.Merge(sources).Read().ToList()).Message);
    }

    [Fact]
    public void Of_two_files_with_the_same_book_the_deeper_is_used()
    {
        _folder.Write("a.csv", Rows.Books(Eth, "0.9,101,1,99,1", "2,101,2,99,1", "3,101,3,99,1", "4,101,4,99,1"));
        _folder.Write("b.csv", Rows.Deltas(Eth, "1,true,ask,101,1", "2,false,ask,101,2", "3,false,ask,101,3"));

        Assert.Equal(["0.9 ETH-USD book1 1@99|1@101", "1 ETH-USD book |1@101", "2 ETH-USD delta |2@101", "3 ETH-USD delta |3@101", "4 ETH-USD book1 1@99|4@101"], _folder.Events());
        Assert.Contains("both hold books of ETH-USD for the same time", Assert.Single(_folder.Open().Notes));
    }

    [Fact]
    public void Trades_that_two_files_hold_under_different_ids_count_once()
    {
        _folder.Write("a.csv", Rows.Trades(Eth, "1,a,buy,10,1", "2,b,buy,10,1"));
        _folder.Write("b.csv", Rows.Trades(Eth, "1,x,buy,10,1", "2,y,buy,10,1", "3,z,buy,10,1"));
        _folder.Write("c.csv", Rows.Trades(Eth, "3,next,buy,10,1"));

        Assert.Equal(["a", "b", "z", "next"], _folder.Open().Read().Cast<TradeEvent>().Select(trade => trade.TradeId));
    }

    [Fact]
    public void Candles_fill_each_others_holes_and_only_the_shortest_interval_is_read()
    {
        const string Header = "time,open,high,low,close,volume\n";
        _folder.Write("btc-a.csv", Header + "1735689600,1,1,1,1,1\n1735689660,1,1,1,1,1\n1735689780,1,1,1,1,1\n");
        _folder.Write("btc-b.csv", Header + "1735689660,2,2,2,2,2\n1735689720,2,2,2,2,2\n");
        _folder.Write("btc-hours.csv", Header + "1735689600,3,3,3,3,3\n1735693200,3,3,3,3,3\n");

        Assert.Equal([1, 1, 2, 1], _folder.Open().Read().Cast<CandleEvent>().Select(next => next.Candle.Open));
        Assert.Contains(_folder.Open().Notes, note => note.Contains("btc-hours.csv was left out"));
    }

    [Fact]
    public void Options_select_a_market_and_rename_it()
    {
        _folder.Write("eth.csv", Rows.Trades(Eth, "1,a,buy,10,1"));
        _folder.Write("btc.csv", Rows.Trades(Btc, "2,a,buy,10,1"));

        Assert.Equal(["2 BTC-USD Buy 1@10 a"], _folder.Events(new() { TradingPairs = ["btc-usd"] }));
        Assert.Equal(["1 X/Y Buy 1@10 a"], _folder.Events(new() { TradingPairs = ["ETH-USD"], TradingPair = "X/Y" }));
        _folder.AssertRefused(null, "renames one market, but there are BTC-USD, ETH-USD", new() { TradingPair = "X/Y" });
        _folder.AssertRefused(null, "no data for SOL-USD, only for BTC-USD, ETH-USD", new() { TradingPairs = ["SOL-USD"] });
    }

    [Fact]
    public void One_pair_from_two_exchanges_is_refused_until_one_is_selected()
    {
        _folder.Write("a.csv", Rows.Trades(Eth, "1,a,buy,10,1"));
        _folder.Write("b.csv", Rows.Trades("hyperliquid,ETH", "2,b,buy,10,1"));

        _folder.AssertRefused(null, "this is ETH-USD on hyperliquid, but");
        _folder.AssertRefused(null, "no data from ftx, only from dydx-v4, hyperliquid", new() { Exchange = "ftx" });
        Assert.Equal(["2 ETH-USD Buy 1@10 b"], _folder.Events(new() { Exchange = "hyperliquid" }));
    }

    [Fact]
    public void Bad_options_are_refused_before_any_file_is_read()
    {
        MarketFileOptions[] bad = [new() { DateFormat = "HH:mm" }, new() { DateFormat = "%" }, new() { DecimalSeparator = ';' }, new() { MaxSilence = TimeSpan.Zero }, new() { TradingPair = " " }];

        Assert.All(bad, options => Assert.Throws<ArgumentException>(() => MarketFiles.Open(["absent"], options)));
    }

    [Fact]
    public void Silence_in_a_book_is_a_gap_from_the_moment_that_it_could_be_known()
    {
        _folder.Write("books.csv", Rows.Books(Eth, "0>1,101,1,99,1", "200>201,101,1,99,1"));
        _folder.Write("trades.csv", Rows.Trades(Eth, "20,a,buy,10,1", "40,b,buy,10,1"));

        Assert.Equal(["0>1", "20", "30>31 ETH-USD gap", "40", "200>201"], _folder.Events().Select(line => line.EndsWith("gap", StringComparison.Ordinal) ? line : line.Split(' ')[0]));
        Assert.DoesNotContain(_folder.Open(new() { MaxSilence = TimeSpan.FromMinutes(5) }).Read(), next => next is GapEvent);
    }

    [Fact]
    public void Books_that_always_come_a_minute_apart_have_a_gap_only_where_several_are_missing()
    {
        _folder.Write("a.csv", Rows.Books(Eth, "0,101,1,99,1", "60,101,1,99,1", "120,101,1,99,1", "180,101,1,99,1", "900,101,1,99,1"));

        Assert.Equal(["480 ETH-USD gap"], _folder.Events().Where(line => line.Contains("gap")));
    }

    [Fact]
    public void A_quiet_market_keeps_its_deltas_but_after_a_long_silence_they_wait_for_a_snapshot()
    {
        string[] busy = [.. Enumerable.Range(1, 9).Select(second => $"{second},false,bid,99,1")];
        _folder.Write("a.csv", Rows.Deltas(Eth, ["0,true,bid,99,1", .. busy, "100,false,bid,99,2", "200,true,bid,99,3", "900,false,bid,99,4", "901,true,bid,99,5"]));

        Assert.Equal(["100 ETH-USD delta 2@99|", "130 ETH-USD gap", "200 ETH-USD book 3@99|", "500 ETH-USD gap", "901 ETH-USD book 5@99|"], _folder.Events()[10..]);
    }

    [Fact]
    public void Cutting_the_files_at_any_time_changes_no_earlier_event()
    {
        string[] deltas = ["0,true,bid,99,1", .. Enumerable.Range(1, 9).Select(second => $"{second},false,bid,99,2"), "100,false,bid,99,3", "200,true,bid,99,4", "900,true,bid,99,5"];
        string[] trades = [.. Enumerable.Range(0, 20).Select(id => $"{id * 50},{id},buy,10,1")];
        var whole = EventsUntil(int.MaxValue);

        Assert.Equal(2, whole.Count(line => line.Contains("gap")));
        for (var cut = 50; cut < 1000; cut += 50)
        {
            var start = EventsUntil(cut);
            Assert.Equal(whole[..start.Length], start);
        }

        string[] EventsUntil(int cut)
        {
            bool IsKept(string row) => int.Parse(row.Split(',')[0], System.Globalization.CultureInfo.InvariantCulture) <= cut;
            _folder.Write("deltas.csv", Rows.Deltas(Eth, deltas.Where(IsKept)));
            _folder.Write("trades.csv", Rows.Trades(Eth, trades.Where(IsKept)));
            return _folder.Events();
        }
    }

    [Fact]
    public void Deltas_carry_on_from_the_file_before()
    {
        _folder.Write("1.csv", Rows.Deltas(Eth, "-1,true,bid,99,1"));
        _folder.Write("2.csv", Rows.Deltas(Eth, "1,false,bid,99,2"));

        Assert.Equal(["-1 ETH-USD book 1@99|", "1 ETH-USD delta 2@99|"], _folder.Events());
    }

    [Fact]
    public void A_users_source_merges_with_files_and_its_book_is_not_replaced_by_their_quotes()
    {
        _folder.Write("a.csv", Rows.Quotes(Eth, "1,1,101,99,1", "3,2,101,99,1"));
        var book = new BookEvent { TradingPair = "ETH-USD", ExchangeTime = Rows.Start.AddSeconds(2), Bids = [], Asks = [] };
        var own = new ListedSource(book, ListedSource.Trade(3, 10, 1, "a"), ListedSource.Trade(4, 10, 1, "a"));

        var events = MarketDataSource.Merge(own, _folder.Open()).Read().Select(EventText.Of);

        Assert.Equal(["1 ETH-USD top 1@99|1@101", "2 ETH-USD book |", "3 ETH-USD Buy 1@10 a", "3 ETH-USD quote 1@99|2@101"], events);
    }

    [Fact]
    public void A_users_source_that_steps_back_is_refused_by_name()
    {
        var merged = MarketDataSource.Merge(new ListedSource(ListedSource.Trade(2, 10, 1), ListedSource.Trade(1, 10, 1)));

        Assert.StartsWith("listed: its events are out of order", Assert.Throws<MarketDataException>(() => merged.Read().ToList()).Message);
    }

    [Fact]
    public void Readings_do_not_disturb_each_other_and_one_that_stops_early_closes_its_files()
    {
        var path = _folder.Write("a.csv", Rows.Trades(Eth, "1,a,buy,10,1", "2,b,buy,10,1", "3,c,buy,10,1"));
        var source = _folder.Open();

        var pairs = source.Read().Zip(source.Read(), (one, other) => EventText.Of(one) + EventText.Of(other)).Take(2);

        Assert.Equal(["1 ETH-USD Buy 1@10 a1 ETH-USD Buy 1@10 a", "2 ETH-USD Buy 1@10 b2 ETH-USD Buy 1@10 b"], pairs);
        using var exclusive = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None);
    }
}
