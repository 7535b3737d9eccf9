using System.Text;

namespace TradingConnectors.Backtesting.Tests.Data;

/// <summary>Files as spreadsheets, editors and pandas save them.</summary>
public sealed class SavedFormTests : IDisposable
{
    private const string Candles = "timestamp,open,high,low,close,volume\n2025-01-01 00:00,1.125,1204.5,1,3,10\n2025-01-01 00:01,2,4,1,3.25,0.5\n";

    private static readonly Dictionary<string, string> Tables = new()
    {
        ["candles"] = Candles,
        ["trades"] = Rows.Trades("hyperliquid,ETH", "1>1.000123,7,buy,1.125,1204.5", "2,8,sell,3.25,10"),
        ["deltas"] = Rows.Deltas("dydx-v4,ETH-USD", "1,true,bid,1.125,1204.5", "2,false,ask,3.25,10"),
        ["books"] = Rows.Books("dydx-v4,ETH-USD", "1,1204.5,1.125,3.25,10", "2,1204.5,1,,"),
    };

    private static readonly Dictionary<string, Func<string, byte[]>> Forms = new()
    {
        ["byte-order mark"] = text => [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)],
        ["UTF-16 with tabs"] = text => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Replace(text, ",", "\t"))],
        ["UTF-16 without a mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["a title in a code page"] = text => Encoding.Latin1.GetBytes($"Données, 5\" écran\n\n{text}"),
        ["CRLF"] = Text(text => Replace(text, "\n", "\r\n")),
        ["CR"] = Text(text => Replace(text, "\n", "\r")),
        ["decimal commas"] = Text(text => Cells(text, ";", cell => char.IsLetter(cell.FirstOrDefault()) ? cell : Replace(cell, ".", ","))),
        ["quoted decimal commas"] = Text(text => Cells(text, ",", cell => $"\"{(char.IsLetter(cell.FirstOrDefault()) ? cell : Replace(cell, ".", ","))}\"")),
        ["thousands"] = Text(text => Replace(text, "1204.5", "\"1,204.50\"")),
        ["float noise"] = Text(text => Replace(text, "3.25", "3.2499999999999996")),
        ["capitals"] = Text(text => text.ToUpperInvariant()),
        ["spaces"] = Text(text => Cells(text, " , ", cell => cell)),
        ["reversed columns"] = Text(text => Lines(text, (line, _) => string.Join(',', line.Split(',').Reverse()))),
        ["an index column"] = Text(text => Lines(text, (line, row) => row == 0 ? $",{line}" : $"{row - 1},{line}")),
        ["a title and a separator line"] = Text(text => $"sep=,\nMy export,,,\n,,,\n{text}"),
        ["empty rows"] = Text(text => Lines(text, (line, _) => $"{line},\n\n ,,,\n  ")),
        ["a repeated header"] = Text(text => $"{text}\ufeff{text.Split('\n')[0]}"),
    };

    private readonly DataFolder _folder = new();

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(FormNames))]
    public void A_saved_form_gives_the_events_of_the_clean_file(string form)
    {
        foreach (var table in Tables.Values)
        {
            _folder.Write("a.csv", table);
            var clean = _folder.Events();
            _folder.Write("a.csv", Forms[form](table));

            Assert.Equal(2, clean.Length);
            Assert.Equal(clean, _folder.Events());
        }
    }

    [Theory]
    [InlineData("1.204,5", "1204.5")]
    [InlineData("1\u00a0204,5", "1204.5")]
    [InlineData("1'204.5", "1204.5")]
    [InlineData("1.234.567", "1234567")]
    [InlineData("0,125", "0.125")]
    [InlineData("1,5E-05", "0.000015")]
    [InlineData("12345678.12345678", "12345678.12345678")]
    public void A_number_is_read_exactly(string cell, string expected)
    {
        WriteVolumes(cell, "1");

        Assert.EndsWith($" {expected}", _folder.Events()[0]);
    }

    [Theory]
    [InlineData("1,234", ',', "1.234")]
    [InlineData("1,234", '.', "1234")]
    [InlineData("1.234", ',', "1234")]
    public void A_number_that_could_be_a_thousand_times_larger_is_refused_until_the_separator_is_given(string cell, char separator, string expected)
    {
        WriteVolumes(cell, "1");

        _folder.AssertRefused(2, $"volume is \"{cell}\", which is ambiguous");
        Assert.EndsWith($" {expected}", _folder.Events(new() { DecimalSeparator = separator })[0]);
    }

    [Theory]
    [InlineData("1,5", "2.5")]
    [InlineData("1.5", "12,34")]
    [InlineData("1", "1 23")]
    [InlineData("1", "$5")]
    public void A_number_that_does_not_fit_the_files_others_is_refused(string first, string second)
    {
        WriteVolumes(first, second);

        _folder.AssertRefused(3, $"volume is \"{second}\", which is not a number");
    }

    [Fact]
    public void Ids_that_a_spreadsheet_has_rounded_do_not_make_trades_look_repeated()
    {
        _folder.Write("a.csv", Rows.Trades("hyperliquid,ETH", "1,2.90739E+14,buy,10,1", "1,2.90739E+14,buy,10,1", "1,7.0,buy,10,1", "1,\"7,001\",buy,10,1"));

        Assert.Equal(["1 ETH-USD Buy 1@10", "1 ETH-USD Buy 1@10", "1 ETH-USD Buy 1@10 7", "1 ETH-USD Buy 1@10 7001"], _folder.Events());
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void A_message_counts_titles_and_empty_rows_among_the_lines_of_a_long_file(string lineEnd)
    {
        var table = Rows.Trades("hyperliquid,ETH", [.. Enumerable.Range(0, 5000).Select(id => $"1,{id},buy,10,1\n"), "1,x,buy,ten,1"]);
        _folder.Write("a.csv", Replace($"Title\n\n{table}", "\n", lineEnd));

        _folder.AssertRefused(10_004, "price is \"ten\"");
    }

    [Fact]
    public void Two_columns_of_one_name_are_refused()
    {
        _folder.Write("a.csv", Lines(Candles, (line, row) => row == 0 ? $"{line},Close" : $"{line},2"));

        _folder.AssertRefused(1, "two columns are named close");
    }

    private static Func<string, byte[]> Text(Func<string, string> change) => text => Encoding.UTF8.GetBytes(change(text));

    private static string Replace(string text, string old, string replacement) => text.Replace(old, replacement, StringComparison.Ordinal);

    private static string Lines(string text, Func<string, int, string> change) => string.Join('\n', text.TrimEnd().Split('\n').Select(change));

    private static string Cells(string text, string separator, Func<string, string> change) => Lines(text, (line, _) => string.Join(separator, line.Split(',').Select(change)));

    private void WriteVolumes(string first, string second) =>
        _folder.Write("a.csv", $"time;open;high;low;close;volume\n1735689600;2;4;1;3;{first}\n1735689660;2;4;1;3;{second}\n");
}
