using System.IO.Compression;
using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Backtesting.Tests.Data;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting.Tests.Recording;

public sealed class MarketRecordingTests : IDisposable
{
    private const string Pair = "ETH-USD";

    private static readonly TradingRule Rule = new() { TradingPair = Pair, PriceTick = 0.5m, AmountStep = 0.1m, MinNotional = 10 };
    private static readonly TimeSpan MaxAge = TimeSpan.FromSeconds(8);

    private readonly DataFolder _data = new();
    private readonly FakeTimeProvider _clock = new(Rows.Start);
    private readonly List<string> _told = [];
    private readonly RecordingFeed _feed;
    private RecordingFolder? _folder;
    private MarketRecording? _recording;

    public MarketRecordingTests()
    {
        _feed = new RecordingFeed(_clock, () => _clock.GetUtcNow() - MaxAge);
    }

    private string BookFile => Directory.GetFiles(_data.Path, "*_book_*").Single();

    private IEnumerable<string> Gaps => RecordingInfo.Load(RecordingInfo.PathIn(_data.Path, _folder!.Exchange, Pair)).Gaps
        .Select(gap => FormattableString.Invariant($"{(gap.From - Rows.Start).TotalSeconds:F0}-{(gap.To - Rows.Start)?.TotalSeconds:F0}"));

    private IEnumerable<string> BooksAndGaps => _data.Events().Where(line => !line.Contains("quote", StringComparison.Ordinal)).Select(line => line.Split(' ', 3)[2]);

    [Fact]
    public void Books_quotes_trades_and_prices_are_written_in_Tardis_layouts()
    {
        Start("hyperliquid");
        Book(1, bid: 99);
        _feed.Report(new MarketTrade { TradingPair = Pair, Side = Side.Sell, Price = 99, Amount = 0.50m, Timestamp = Rows.Start });
        _feed.Report(new MarketPrices { TradingPair = Pair, MarkPrice = 100, OraclePrice = 100.5m, FundingRate = -0.0000125m, NextFundingTime = Rows.Start.AddHours(1), Timestamp = Rows.Start });
        Stop();

        Assert.Equal(Rows.Deltas("hyperliquid,ETH", "1,true,bid,99,2", "1,true,ask,101,3"), Text("hyperliquid_incremental_book_L2_2025-01-01_ETH.csv.gz"));
        Assert.Equal(Rows.Quotes("hyperliquid,ETH", "1,3,101,99,2"), Text("hyperliquid_quotes_2025-01-01_ETH.csv.gz"));
        Assert.Equal(Rows.Trades("hyperliquid,ETH", "0>1.000001,,sell,99,0.5"), Text("hyperliquid_trades_2025-01-01_ETH.csv.gz"));
        Assert.Equal(Rows.Ticker("hyperliquid,ETH", "0>1.000002,1735693200000000,-0.0000125,,,,100.5,100"), Text("hyperliquid_derivative_ticker_2025-01-01_ETH.csv.gz"));
        Assert.Equal(Rule, _data.Open().DescribeMarkets().Single().Rule);
    }

    [Fact]
    public void Books_that_arrive_in_one_microsecond_stay_apart()
    {
        Start("hyperliquid");
        Book(1, bid: 97);
        Book(1, bid: 98);
        _feed.Report(new OrderBook { TradingPair = Pair, Bids = [], Asks = [], Timestamp = _clock.GetUtcNow() });
        Stop();

        Assert.Equal(["book5 2@97|3@101", "book5 2@98|3@101", "book5 |"], BooksAndGaps);
    }

    [Fact]
    public void Other_exchanges_get_changes_between_snapshots()
    {
        Start("dydx");
        Book(1, bid: 97);
        Book(2, bid: 98);
        Book(6, bid: 98);
        Book(11, bid: 98);
        Stop();

        Assert.Equal(["book 2@97|3@101", "delta 0@97,2@98|", "book 2@98|3@101"], BooksAndGaps);
    }

    [Theory]
    [InlineData("stream", "2-5", "The stream was cut.")]
    [InlineData("book", "2-5", "withdrawn")]
    [InlineData("stale", "2-5", "stale")]
    public void A_lost_feed_is_a_gap_that_ends_with_a_snapshot(string loss, string gap, string cause)
    {
        Start("dydx");
        Book(1, bid: 97);
        _clock.Advance(TimeSpan.FromSeconds(1));
        Action lose = loss switch
        {
            "stream" => () => _feed.StreamLost("The stream was cut."),
            "book" => () => _feed.MarketDataLost(Pair, MarketDataKind.OrderBook),
            _ => () => _feed.Report(new OrderBook { TradingPair = Pair, Bids = [], Asks = [], Timestamp = Rows.Start - MaxAge }),
        };
        lose();
        lose();
        Book(5, bid: 98);
        Stop();

        Assert.Equal([gap, "5-"], Gaps);
        Assert.Equal(["book 2@97|3@101", "gap", "book 2@98|3@101"], BooksAndGaps);
        Assert.Contains(cause, _told[0]);
    }

    [Fact]
    public void A_silent_feed_is_a_gap_from_its_last_book()
    {
        Start("hyperliquid");
        Book(1, bid: 97);
        Book(9, bid: 98);
        Book(18, bid: 99);
        Stop();

        Assert.Equal(["9-18", "18-"], Gaps);
        Assert.Equal(["book5 2@97|3@101", "book5 2@98|3@101", "gap", "book5 2@99|3@101"], BooksAndGaps);
    }

    [Fact]
    public void A_full_queue_is_a_gap()
    {
        Start("dydx");
        for (var count = 0; count < RecordingFeed.Capacity + 10; count++)
        {
            Book(1, bid: 97);
        }

        Drain();
        Book(3, bid: 98);
        Stop();

        Assert.Equal(RecordingFeed.Capacity + 1, _recording!.Books);
        Assert.Equal(["1-3", "3-"], Gaps);
        Assert.Contains("faster than the disk", _told[0]);
    }

    [Fact]
    public void Midnight_begins_new_files_with_a_snapshot_and_no_gap()
    {
        Start("dydx");
        Book(86_399, bid: 97);
        Book(86_400, bid: 98);
        Stop();

        Assert.Equal(Rows.Deltas("dydx-v4,ETH-USD", "86400,true,bid,98,2", "86400,true,ask,101,3"), Text("dydx-v4_incremental_book_L2_2025-01-02_ETH-USD.csv.gz"));
        Assert.Equal(["book 2@97|3@101", "book 2@98|3@101"], BooksAndGaps);
    }

    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 4)]
    [InlineData(true, 90_000)]
    public void A_later_run_continues_the_recording_after_a_gap(bool isKilled, int second)
    {
        Start("dydx");
        Book(1, bid: 97);
        Drain();
        if (!isKilled)
        {
            Stop();
        }

        _clock.SetUtcNow(Rows.Start.AddSeconds(second - 1));
        Start("dydx");
        Book(second, bid: 98);
        Stop();

        Assert.Equal([$"1-{second}", $"{second}-"], Gaps);
        Assert.Equal(["book 2@97|3@101", "gap", "book 2@98|3@101"], BooksAndGaps);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(7, 0)]
    [InlineData(8, 0)]
    [InlineData(30, 0)]
    [InlineData(30, 4_096)]
    [InlineData(0, 4_096)]
    public void What_a_power_cut_left_of_a_write_is_removed_by_the_next_run(int written, int zeros)
    {
        Start("dydx");
        Book(1, bid: 97);
        Drain();
        Release();
        File.AppendAllBytes(BookFile, [.. File.ReadAllBytes(BookFile)[..written], .. new byte[zeros]]);

        Start("dydx");
        Book(4, bid: 98);
        Stop();

        Assert.Equal(["book 2@97|3@101", "gap", "book 2@98|3@101"], BooksAndGaps);
    }

    [Fact]
    public void A_file_of_someone_else_is_left_as_it_is()
    {
        var path = _data.Write("hyperliquid_quotes_2025-01-01_ETH.csv.gz", "my notes");

        Assert.Contains("move it away", Assert.Throws<RecordingException>(() => Start("hyperliquid")).Message);
        Assert.Equal("my notes", File.ReadAllText(path));
    }

    [Fact]
    public void A_clock_that_is_behind_the_recording_is_refused()
    {
        Start("dydx");
        Book(60, bid: 97);
        Stop();
        using var again = new MarketRecording(_folder!, Rule, () => MaxAge, _told.Add);

        Assert.Contains("later than this machine's clock", Assert.Throws<RecordingException>(() => again.Start(Rows.Start)).Message);
    }

    [Fact]
    public void A_full_disk_is_named()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has a device that is always full.");
        File.CreateSymbolicLink(Path.Combine(_data.Path, "hyperliquid_trades_2025-01-01_ETH.csv.gz"), "/dev/full");

        Assert.StartsWith("The disk is full", Assert.Throws<RecordingException>(() => Start("hyperliquid")).Message);
    }

    public void Dispose()
    {
        Release();
        _data.Dispose();
    }

    private void Start(string venue)
    {
        Release();
        _folder = new RecordingFolder(_data.Path, venue);
        _recording = new MarketRecording(_folder, Rule, () => MaxAge, _told.Add);
        _recording.Start(_feed.Take().Time);
    }

    private void Book(int second, decimal bid)
    {
        _clock.SetUtcNow(Rows.Start.AddSeconds(second));
        _feed.Report(new OrderBook { TradingPair = Pair, Bids = [new() { Price = bid, Amount = 2 }], Asks = [new() { Price = 101, Amount = 3 }], Timestamp = _clock.GetUtcNow() });
    }

    private DateTimeOffset Drain()
    {
        var (arrivals, time) = _feed.Take();
        arrivals.ForEach(_recording!.Write);
        _recording.Flush(time);
        return time;
    }

    private void Stop()
    {
        _recording!.Finish(Drain());
        Release();
    }

    // Closes the files without writing anything, as a kill does.
    private void Release()
    {
        _recording?.Dispose();
        _folder?.Dispose();
    }

    private string Text(string name)
    {
        using var text = new StreamReader(new GZipStream(File.OpenRead(Path.Combine(_data.Path, name)), CompressionMode.Decompress));
        return text.ReadToEnd();
    }
}
