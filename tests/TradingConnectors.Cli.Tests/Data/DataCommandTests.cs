using TradingConnectors.Testing;

namespace TradingConnectors.Cli.Tests;

public sealed class DataCommandTests : IDisposable
{
    private const string Candles = "time,open,high,low,close,volume\n01/02/2025 00:00,2,4,1,3,10\n01/02/2025 00:01,2,4,1,3,10\n01/02/2025 00:05,2,4,1,3,10\n";

    private const string Quotes = """
        exchange,symbol,timestamp,local_timestamp,ask_amount,ask_price,bid_price,bid_amount
        hyperliquid,ETH,1735689600250000,1735689600900000,1,101,99,1
        hyperliquid,ETH,1735689900000000,1735689900900000,1,101,99,1
        """;

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_data_file_of_a_folder_gets_a_line_of_json()
    {
        Write("a.csv", Candles);
        Write("b.csv", Quotes);
        Write("c.csv.gz", "");
        Write("README.md", "Hello");

        var run = await ToolRun.OfAsync("data", _folder.PathOf(""), "--json", "--date-format", "dd/MM/yyyy");

        string[] keys = ["format", "events", "first", "last", "gaps"];
        string[] expected = ["ohlcv 3 2025-02-01T00:00:00Z 2025-02-01T00:05:00Z 1", "tardis-quotes 2 2025-01-01T00:00:00.25Z 2025-01-01T00:05:00Z 1", "empty 0   0"];
        Assert.Equal(expected, run.Lines.Select(line => string.Join(' ', keys.Select(key => line.GetProperty(key).ToString()))));
        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
    }

    [Fact]
    public async Task A_bad_file_is_reported_and_does_not_hide_the_others()
    {
        var (bad, good) = (Write("a.csv", Candles), Write("b.csv", Quotes));

        var run = await ToolRun.OfAsync("data", bad, good);

        Assert.Equal(1, run.ExitCode);
        Assert.StartsWith($"{bad}:2: time is \"01/02/2025 00:00\", which is ambiguous", run.Errors);
        Assert.Equal($"{good}: tardis-quotes, ETH-USD, 2 events from 2025-01-01T00:00:00.25Z to 2025-01-01T00:05:00Z, 1 gap\n", run.Output);
    }

    [Fact]
    public async Task A_pause_in_trades_is_a_gap_only_if_it_is_far_longer_than_usual()
    {
        int[] busy = [0, 1, 2, 3, 300];
        int[] quiet = [0, 100, 200, 300, 900];

        var run = await ToolRun.OfAsync("data", WriteTrades("busy.csv", busy), WriteTrades("quiet.csv", quiet), "--json");

        Assert.Equal([1, 0], run.Lines.Select(line => line.GetProperty("gaps").GetInt32()));
    }

    [Theory]
    [InlineData("absent.csv", "absent.csv: there is no such file or folder")]
    [InlineData("--jsn", "\"--jsn\" is not an option of data")]
    [InlineData("--date-format=HH", "--date-format must be a .NET date format")]
    [InlineData("--candle-seconds=0", "--candle-seconds must be positive")]
    [InlineData("--json", "No market data file was found")]
    public async Task Misuse_gets_one_sentence(string argument, string words) => (await ToolRun.OfAsync("data", _folder.PathOf(""), argument)).AssertRefused(words);

    private string WriteTrades(string name, int[] seconds) =>
        Write(name, string.Concat(seconds.Select(second => FormattableString.Invariant($"{second + 1},10.5,1,10.5,{1735689600 + second}000,true\n"))));

    private string Write(string name, string text)
    {
        File.WriteAllText(_folder.PathOf(name), text);
        return _folder.PathOf(name);
    }
}
