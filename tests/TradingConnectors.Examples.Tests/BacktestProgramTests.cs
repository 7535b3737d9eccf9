using System.IO.Compression;
using System.Text.Json;
using Snippets;
using TradingConnectors.Backtesting;
using TradingConnectors.Testing;
using static TradingConnectors.Examples.Tests.ExampleOutput;

namespace TradingConnectors.Examples.Tests;

public sealed class BacktestProgramTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task On_synthetic_data_it_prints_a_summary_and_writes_a_report_that_both_say_so()
    {
        using var folder = new TemporaryFolder();

        var run = await ExampleRun.ToEndAsync("--backtest", "synthetic", "--seconds", "600", "--report", folder.PathOf("report.html"));

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Contains(run.Lines, line => line.Contains("The data is synthetic"));
        Assert.Contains("The data is synthetic", await File.ReadAllTextAsync(folder.PathOf("report.html"), Token));
    }

    [Theory]
    [Slow]
    [InlineData("Twap")]
    [InlineData("StopLoss")]
    public async Task An_example_without_the_loop_trades_in_a_backtest_too(string example)
    {
        var run = await ExampleRun.OfAsync(example, "--backtest", "synthetic", "--seconds", "600", "--json");

        Assert.Contains(Stories(run), story => story.EndsWith("FILLED COMPLETED", StringComparison.Ordinal));
    }

    [Fact]
    [Slow]
    public async Task The_hedged_maker_trades_on_two_venues_with_the_latency_given_and_ends_hedged()
    {
        var run = await ExampleRun.OfAsync("HedgedMaker", "--backtest", "synthetic", "--seconds", "300", "--latency-ms", "10", "--json");

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        var fills = run.Lines.Select(line => JsonElement.Parse(line)).Where(e => Text(e, "type") == "ORDER_FILLED").ToList();
        Assert.Equal(["maker", "hedge"], fills.Select(fill => Text(fill, "connector")).Distinct());
        Assert.Equal(0, fills.Sum(fill => Number(fill, "amount") * (Text(fill, "side") == "BUY" ? 1 : -1)));
        Assert.InRange(TimeOf(fills.First(fill => Text(fill, "connector") == "hedge")) - TimeOf(fills[0]), 20_000_000, 70_000_000);
    }

    [Theory]
    [Slow]
    [InlineData("MarketMaker", 3, 300, "converted/hyperliquid_book_snapshot_25_2025-12-10_ETH.csv.gz", "converted/hyperliquid_trades_2025-12-10_ETH.csv.gz")]
    [InlineData("MarketMaker", 3, 180, "converted/binance-futures_incremental_book_L2_2024-08-08_BTCUSDT.csv.gz", "converted/binance-futures_trades_2024-08-08_BTCUSDT.csv.gz")]
    [InlineData("Trend", 0, 24_000, "candles/hyperliquid-btc-1m.csv")]
    public async Task On_real_data_two_runs_give_the_same_bytes_and_later_data_changes_no_earlier_event(string example, int timeColumn, long seconds, params string[] files)
    {
        using var folder = new TemporaryFolder();
        var paths = Array.ConvertAll(files, file => SharedData.RecordedPath("market-data", file));
        var end = MarketFiles.Open(paths).DescribeMarkets()[0].Start.AddSeconds(seconds);
        var shortened = Array.ConvertAll(paths, path => Cut(path, folder, timeColumn, end));

        var first = await ExampleRun.OfAsync(example, ["--backtest", .. paths, "--json", "--report", folder.PathOf("first.html")]);
        var second = await ExampleRun.OfAsync(example, ["--backtest", .. paths, "--json", "--report", folder.PathOf("second.html")]);
        var cut = await ExampleRun.OfAsync(example, ["--backtest", .. shortened, "--json"]);

        Assert.Contains(Stories(first), story => story.Contains("FILLED"));
        Assert.Equal(first.Lines, second.Lines);
        Assert.Equal(await File.ReadAllBytesAsync(folder.PathOf("first.html"), Token), await File.ReadAllBytesAsync(folder.PathOf("second.html"), Token));
        Assert.InRange(Early(first).Count, 30, first.Lines.Length - 10);
        Assert.Equal(Early(first), Early(cut));

        // Files are cut by receive time, so they also lose what was still under way.
        List<string> Early(ExampleRun run) => [.. run.Lines.Where(line => TimeOf(JsonElement.Parse(line)) < end.AddSeconds(-10).ToUnixTimeMilliseconds() * 1_000_000)];
    }

    [Theory]
    [InlineData("--backtest uses no network", "--backtest", "synthetic", "--venue", "dydx", "--sandbox", "http://127.0.0.1:1")]
    [InlineData("Give only one of --backtest and --paper", "--backtest", "synthetic", "--paper")]
    [InlineData("--backtest keeps no journal", "--backtest", "synthetic", "--journal", "bot.db")]
    [InlineData("'--jsno'", "--backtest", "synthetic", "--jsno")]
    [InlineData("--latency-ms needs", "--latency-ms", "5")]
    [InlineData("--latency-ms takes a number from 0 to 60000", "--backtest", "synthetic", "--latency-ms", "NaN")]
    [InlineData("--report needs --backtest", "--report", "report.html")]
    [InlineData("ends in .html or .json", "--backtest", "synthetic", "--report", "data.csv")]
    [InlineData("a folder that exists", "--backtest", "synthetic", "--report", "nowhere/report.html")]
    [InlineData("would overwrite the data", "--backtest", "candles.json", "--report", "candles.json")]
    public void Options_that_do_not_go_together_are_refused(string cause, params string[] arguments)
    {
        var error = Assert.Throws<ExampleHost.ExampleException>(() => ExampleHost.CommandLine.Parse(arguments, new() { Description = "" }));

        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public async Task The_guides_function_buys_once_an_hour()
    {
        var backtest = new Backtest(new SyntheticMarket { Duration = TimeSpan.FromMinutes(61) }, new SimulatedVenueOptions());

        var result = await BacktestManual.WithFunctionAsync(backtest);

        Assert.Equal(0.002m, Assert.Single(result.FinalStates[0].Positions).Amount);
    }

    private static long TimeOf(JsonElement e) => e.GetProperty("timestamp").GetInt64();

    private static decimal Number(JsonElement e, string key) => decimal.Parse(Text(e, key), System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>A copy of a CSV file with the rows up to a time. The column is in milliseconds or microseconds.</summary>
    private static string Cut(string path, TemporaryFolder folder, int timeColumn, DateTimeOffset end)
    {
        var isZipped = path.EndsWith(".gz", StringComparison.Ordinal);
        using var reader = new StreamReader(isZipped ? new GZipStream(File.OpenRead(path), CompressionMode.Decompress) : File.OpenRead(path));
        var copy = folder.PathOf(isZipped ? Path.GetFileNameWithoutExtension(path) : Path.GetFileName(path));
        using var writer = new StreamWriter(copy);
        writer.WriteLine(reader.ReadLine());
        while (reader.ReadLine() is { } row && long.Parse(row.Split(',')[timeColumn].AsSpan(0, 13), provider: null) <= end.ToUnixTimeMilliseconds())
        {
            writer.WriteLine(row);
        }

        return copy;
    }
}
