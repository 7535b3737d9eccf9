using System.Text;

namespace TradingConnectors.Backtesting.Tests.Data;

public sealed class CompressedFileTests : IDisposable
{
    private const string Eth = "hyperliquid,ETH";

    private static readonly string Trades = Rows.Trades(Eth, Enumerable.Range(1, 3).Select(id => $"{id},{id},buy,10,1"));

    private readonly DataFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("gzip")]
    [InlineData("lz4")]
    [InlineData("zip")]
    public void A_compressed_file_is_recognised_by_its_content_and_refused_wherever_it_is_cut(string kind)
    {
        var whole = Pack(kind, Trades);
        _folder.Write("a.csv", whole);
        Assert.Equal(3, _folder.Events().Length);

        for (var length = 4; length < whole.Length; length++)
        {
            _folder.Write("a.csv", whole[..length]);
            Assert.Contains("truncated", Assert.Throws<MarketDataException>(() => _folder.Events()).Message);
        }
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("zip")]
    [InlineData("lz4")]
    public void A_changed_byte_never_escapes_as_another_exception_and_passes_only_where_there_is_no_checksum(string kind)
    {
        var whole = Pack(kind, Trades);
        _folder.Write("a.csv", whole);
        var clean = _folder.Events();

        for (var position = 0; position < whole.Length; position++)
        {
            var damaged = whole.ToArray();
            damaged[position] ^= 0x41;
            _folder.Write("a.csv", damaged);
            string[] events = [];
            var fault = Record.Exception(() => events = _folder.Events());
            Assert.True(fault is MarketDataException || (fault is null && (kind == "lz4" || events.SequenceEqual(clean))), $"Byte {position}: {fault}");
        }
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("lz4")]
    public void Several_members_are_one_file_even_if_a_row_spans_two(string kind)
    {
        _folder.Write("a.csv", [.. Pack(kind, Trades[..100]), .. Pack(kind, Trades[100..]), .. Pack(kind, Rows.Trades(Eth, "4,4,buy,10,1"))]);

        Assert.Equal(4, _folder.Events().Length);
    }

    [Fact]
    public void A_truncated_gzip_is_refused_at_the_line_where_it_stops()
    {
        var rows = Rows.Trades(Eth, Enumerable.Range(1, 5000).Select(id => $"{id},{id},buy,10,1"));
        _folder.Write("a.csv.gz", DataFolder.Gzip(rows)[..^4]);

        _folder.AssertRefused(5002, "the file is truncated");
    }

    [Fact]
    public void Bytes_after_the_last_member_are_refused()
    {
        _folder.Write("a.csv.gz", [.. DataFolder.Gzip(Trades), .. "more rows"u8]);

        _folder.AssertRefused(null, "damaged or truncated");
    }

    [Fact]
    public void A_day_without_data_adds_nothing()
    {
        _folder.Write("1.csv.gz", Convert.FromHexString("1F8B080000000000000303000000000000000000"));
        _folder.Write("2.csv.gz", "");
        _folder.Write("3.csv.gz", DataFolder.Gzip(Rows.Trades(Eth)));
        _folder.AssertRefused(null, "there is no market data");

        _folder.Write("4.csv.gz", DataFolder.Gzip(Trades));
        Assert.Equal(3, _folder.Events().Length);
    }

    [Theory]
    [InlineData("PAR1\u0015\u0004", "a Parquet file")]
    [InlineData("ARROW1\0\0", "a Feather or Arrow file")]
    [InlineData("(\u00b5/\u00fd\0", "a Zstandard file")]
    [InlineData("", "the file is empty")]
    public void A_format_that_is_not_read_is_named(string start, string cause)
    {
        _folder.Write("a.csv", Encoding.Latin1.GetBytes(start));

        _folder.AssertRefused(null, cause);
    }

    [Theory]
    [InlineData("[Content_Types].xml", "save the sheet as CSV")]
    [InlineData("b.csv", "the zip holds 2 files")]
    public void A_zip_of_several_files_is_refused(string other, string cause)
    {
        _folder.Write("a.zip", DataFolder.Zip(Trades, "a.csv", "__MACOSX/._a.csv", other));

        _folder.AssertRefused(null, cause);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 5)]
    public void A_line_beyond_the_limit_is_refused(bool hasRows, long line)
    {
        _folder.Write("a.csv.gz", DataFolder.Gzip((hasRows ? Trades : "") + new string('7', DataLimits.TableLine + 1)));

        _folder.AssertRefused(line, "longer than 1,000,000 characters");
    }

    [Fact]
    public void A_book_beyond_the_limit_is_refused()
    {
        const string Row = "dydx-v4,A-B,1735689600,1735689600,true,bid,1,1\n";
        _folder.Write("a.csv", Rows.Deltas(Eth) + string.Concat(Enumerable.Repeat(Row, DataLimits.LevelsInEvent + 5)));

        _folder.AssertRefused(DataLimits.LevelsInEvent + 2, "more than 100,000 levels");
    }

    [Fact]
    public void A_compression_bomb_is_refused_long_before_its_end()
    {
        var megabyte = DataFolder.Gzip(string.Concat(Enumerable.Repeat(new string(' ', 9_999) + "\n", 100)));
        _folder.Write("a.csv.gz", [.. DataFolder.Gzip(Trades), .. Enumerable.Repeat(megabyte, 1000).SelectMany(member => member)]);

        var refusal = Assert.Throws<MarketDataException>(() => _folder.Events());

        Assert.Contains("expands to more than 200 times its size", refusal.Message);
        Assert.InRange(refusal.Line!.Value, 700, 900);
    }

    private static byte[] Pack(string kind, string text) => kind switch
    {
        "gzip" => DataFolder.Gzip(text),
        "lz4" => DataFolder.Lz4(text),
        _ => DataFolder.Zip(text, "a.csv"),
    };
}
