using System.IO.Compression;
using System.Text;
using TradingConnectors.Testing;

namespace TradingConnectors.Backtesting.Tests.Data;

public sealed class SideFileTests : IDisposable
{
    private const string Eth = "hyperliquid,ETH";
    private const string SideFile = "hyperliquid_ETH.recording.json";
    private const string Unfinished = "hyperliquid_trades_2025-01-01_ETH.csv.gz";

    private static readonly string Version1 =
        File.ReadAllText(Path.Combine(SharedData.RepositoryRoot, "tests", "TradingConnectors.Backtesting.Tests", "Data", "Fixtures", "version-1.recording.json"));

    private readonly DataFolder _folder = new();

    public SideFileTests() => _folder.Write(SideFile, Version1);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Version_1_gives_the_rule_and_the_gaps_also_to_a_file_that_is_opened_alone()
    {
        var source = MarketFiles.Open(_folder.Write("books.csv", Rows.Books(Eth, "1,101,1,99,1", "5,101,1,99,1", "500,101,1,99,1")));

        Assert.Equal(["1 ETH-USD book1 1@99|1@101", "2 ETH-USD gap", "5 ETH-USD book1 1@99|1@101", "500 ETH-USD book1 1@99|1@101"], source.Read().Select(EventText.Of));
        Assert.Equal(new TradingRule { TradingPair = "ETH-USD", PriceTick = 0.01m, AmountStep = 0.0001m, MinNotional = 10, MaxPriceDigits = 5 }, source.DescribeMarkets().Single().Rule);
    }

    [Fact]
    public void What_is_saved_is_version_1()
    {
        var path = RecordingInfo.PathIn(_folder.Path, "hyperliquid", "ETH-USD");
        var loaded = RecordingInfo.Load(path);
        File.Delete(path);

        loaded.Save(_folder.Path);

        Assert.Equal(Version1, File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Path))));
    }

    [Fact]
    public void A_file_that_a_killed_recorder_left_is_read_to_its_last_whole_row_wherever_it_stops()
    {
        var text = Rows.Trades(Eth, "1,a,buy,10,1.25", "2,b,buy,10,1.25");
        _folder.Write("other.csv", Rows.Quotes(Eth, "0,1,101,99,1"));
        for (var length = 0; length <= text.Length; length++)
        {
            _folder.Write(Unfinished, WithoutEnd(text[..length]));

            var amounts = _folder.Open().Read().OfType<TradeEvent>().Select(trade => trade.Amount);

            Assert.Equal(Enumerable.Repeat(1.25m, Math.Max(0, text.AsSpan(0, length).Count('\n') - 1)), amounts);
        }
    }

    [Fact]
    public void The_same_file_is_refused_if_the_side_file_does_not_list_it()
    {
        _folder.Write("finished.csv.gz", WithoutEnd(Rows.Trades(Eth, "1,a,buy,10,1.25")));

        _folder.AssertRefused(3, "the file is truncated");
    }

    [Fact]
    public void A_kill_drops_the_book_that_it_cut_and_leaves_a_gap_before_the_next_run()
    {
        _folder.Write(Unfinished, WithoutEnd(Rows.Deltas(Eth, "10,true,bid,99,1", "11,true,bid,99,2", "11,true,ask,101,2")[..^3]));
        _folder.Write("next.csv", Rows.Deltas(Eth, "15,true,bid,99,3"));

        Assert.Equal(["10 ETH-USD book5 1@99|", "10 ETH-USD gap", "15 ETH-USD book5 3@99|"], _folder.Events());
    }

    [Fact]
    public void A_source_gives_the_same_events_while_the_recorder_adds_more()
    {
        using var file = new FileStream(Path.Combine(_folder.Path, Unfinished), FileMode.Create, FileAccess.Write, FileShare.Read);
        using var writer = new StreamWriter(new GZipStream(file, CompressionLevel.Fastest)) { AutoFlush = true };
        writer.Write(Rows.Trades(Eth, "1,a,buy,10,1"));
        var source = _folder.Open();

        writer.Write(Rows.Trades(Eth, "2,b,buy,10,1"));

        Assert.Single(source.Read());
        Assert.Equal(2, _folder.Events().Length);
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "has version 2, and only version 1 is read")]
    [InlineData("\"0.0001\"", "\"0\"", "its rule or one of its gaps is not valid")]
    [InlineData("\"0.0001\"", "\"small\"", "amount_step")]
    [InlineData("\"gaps\"", "\"holes\"", "the side file is damaged")]
    public void A_side_file_that_is_damaged_or_from_a_later_version_is_refused(string old, string replacement, string cause)
    {
        var path = _folder.Write(SideFile, Version1.Replace(old, replacement, StringComparison.Ordinal));
        _folder.Write("a.csv", Rows.Trades(Eth, "1,a,buy,10,1"));

        var refusal = Assert.Throws<MarketDataException>(() => _folder.Open());

        Assert.Equal(path, refusal.Path);
        Assert.Contains(cause, refusal.Message);
    }

    private static byte[] WithoutEnd(string text)
    {
        using var output = new MemoryStream();
        using var gzip = new GZipStream(output, CompressionLevel.Optimal);
        gzip.Write(Encoding.UTF8.GetBytes(text));
        gzip.Flush();
        return output.ToArray();
    }
}
