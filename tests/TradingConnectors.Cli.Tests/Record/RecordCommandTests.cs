using System.Diagnostics;
using System.Globalization;
using System.Text;
using TradingConnectors.Backtesting;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;

namespace TradingConnectors.Cli.Tests;

public sealed class RecordCommandTests : IDisposable
{
    private static readonly RecordHost Host = new() { Variable = _ => null, HasTerminal = false };

    private readonly TemporaryFolder _temporary = new();

    private string Folder => _temporary.PathOf("data");

    [Theory]
    [Slow]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    public async Task It_records_several_pairs_through_a_lost_stream_until_it_is_interrupted(string venue)
    {
        await using var sandbox = await StartSandboxAsync();
        var interrupt = new TaskCompletionSource();
        var running = RunAsync(Host with { Interrupted = interrupt.Task }, $"--venue {venue} --sandbox {sandbox.Url} --pair eth-usd,BTC-USD --pair ETH-USD --json");

        await WaitForAsync(running, events => events.OfType<BookEvent>().DistinctBy(book => book.TradingPair).Count() == 2 && events.OfType<TradeEvent>().Any() && events.OfType<MarkEvent>().Any());
        sandbox.Hyperliquid.DropSockets();
        sandbox.Dydx.DropSockets();
        await WaitForAsync(running, events => events.SkipWhile(next => next is not GapEvent).OfType<BookEvent>().DistinctBy(book => book.TradingPair).Count() == 2);
        interrupt.SetResult();
        var run = await running;

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(["ETH-USD", "BTC-USD"], run.Lines.Select(line => line.GetProperty("trading_pair").GetString()));
        Assert.All(run.Lines, line => Assert.NotEqual(0, line.GetProperty("gaps").GetInt32()));
        Assert.Equal(Read().OfType<TradeEvent>().Count(), run.Lines.Sum(line => line.GetProperty("trades").GetInt32()));
        Assert.All(Directory.GetFiles(Folder, "*.json"), path => Assert.Contains("\"unfinished\": []", File.ReadAllText(path)));
    }

    [Fact]
    [Slow]
    public async Task What_a_killed_process_wrote_is_whole_and_the_next_run_continues_it()
    {
        using var process = Process.Start(ToolRun.AsProcess(["record", "--venue", "local", "--out", Folder]))!;
        try
        {
            await WaitForAsync(process.WaitForExitAsync(TestContext.Current.CancellationToken), events => events.OfType<BookEvent>().Any());
            (await RunAsync(Host, "--venue local --seconds 1")).AssertRefused("Another recorder is writing into");
        }
        finally
        {
            process.Kill();
            await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        }

        var before = Read().OfType<BookEvent>().Select(book => book.ReceiveTime).ToList();
        var run = await RunAsync(Host, "--venue local --seconds 0.1");

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(before, Read().TakeWhile(next => next is not GapEvent).OfType<BookEvent>().Select(book => book.ReceiveTime));
        Assert.Contains(Read().SkipWhile(next => next is not GapEvent), next => next is BookEvent);
    }

    [Fact]
    public async Task It_stops_after_its_seconds()
    {
        var run = await RunAsync(Host, "--venue local --seconds 0.01");

        Assert.Equal(0, run.ExitCode);
        Assert.StartsWith("BTC-USD: books ", run.Output);
        Assert.Contains(Read(), next => next is BookEvent { TradingPair: "BTC-USD" });
    }

    [Theory]
    [Slow]
    [InlineData("hyperliquid")]
    [InlineData("dydx")]
    public async Task It_downloads_candles_and_funding_and_a_second_run_adds_the_rest(string venue)
    {
        await using var sandbox = await StartSandboxAsync();
        var arguments = $"--venue {venue} --sandbox {sandbox.Url} --candles 2h --funding --json --since {DaysAgo(5)} --until";

        await RunAsync(Host, $"{arguments} {DaysAgo(3)}");
        var run = await RunAsync(Host, $"{arguments} {DaysAgo(2)}");

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Equal([12, 24], run.Lines.Select(line => line.GetProperty("added").GetInt32()));
        Assert.Equal((36, 72), (Read().OfType<CandleEvent>().Count(), Read().OfType<FundingEvent>().Count()));
        Assert.False(MarketFiles.Open(Folder).DescribeMarkets().Single().IsRuleInferred);
    }

    [Fact]
    public async Task A_download_says_what_the_exchange_lacks_and_keeps_its_progress_bar_off_standard_output()
    {
        var run = await RunAsync(Host with { HasTerminal = true }, "--venue local --candles 1h --since 2015-01-01 --json");

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(1, Assert.Single(run.Lines).GetProperty("gaps").GetInt32());
        Assert.Contains("BTC-USD 1h candles", run.Errors);
        Assert.Contains("The exchange has no 1h candles of BTC-USD between 2015-01-01T00:00:00Z and ", run.Errors);
    }

    [Theory]
    [InlineData("", "Give --venue")]
    [InlineData("--venue dydx", "exactly one of")]
    [InlineData("--venue local --pair ETHUSD", "lists no pair 'ETHUSD'")]
    [InlineData("--venue local --pair NOPE-USD --funding --since 2025-01-01", "lists no pair 'NOPE-USD'")]
    [InlineData("--venue local --pair ETH-USD,", "--pair takes a market")]
    [InlineData("--venue local --seconds 0", "--seconds takes")]
    [InlineData("--venue local --seconds NaN", "--seconds takes")]
    [InlineData("--venue local --candles 1M --since 2025-01-01", "--candles takes")]
    [InlineData("--venue local --candles 1m", "need --since")]
    [InlineData("--venue local --since 2025-01-01", "cannot be downloaded")]
    [InlineData("--venue local --funding --since 01/02/2025", "--since takes a day")]
    [InlineData("--venue local --funding --since 2999-01-01", "in the future")]
    [InlineData("--venue local --funding --since 2025-01-02 --until 2025-01-02", "must be later")]
    [InlineData("--venue local --funding --since 2025-01-01 --seconds 5", "does not go with")]
    public async Task A_bad_command_line_gets_one_sentence_and_writes_no_file(string arguments, string words)
    {
        (await RunAsync(Host, arguments)).AssertRefused(words);

        Assert.Empty(Directory.GetFiles(_temporary.PathOf(""), "*", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task A_file_in_place_of_the_folder_is_refused()
    {
        await File.WriteAllTextAsync(Folder, "", TestContext.Current.CancellationToken);

        (await RunAsync(Host, "--venue local")).AssertRefused("is a file");
    }

    public void Dispose() => _temporary.Dispose();

    private static Task<SandboxServer> StartSandboxAsync() => SandboxServer.StartAsync(new SandboxOptions { BlockInterval = TimeSpan.FromMilliseconds(100) });

    private static string DaysAgo(int days) => DateTime.UtcNow.AddDays(-days).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private async Task<ToolRun> RunAsync(RecordHost host, string arguments)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter();
        var exitCode = await Tool.RunAsync(["record", "--out", Folder, .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)], output, errors, recordHost: host);
        return new ToolRun(exitCode, Encoding.UTF8.GetString(output.ToArray()), errors.ToString().TrimEnd());
    }

    private List<MarketEvent> Read() => [.. MarketFiles.Open(Folder).Read()];

    private async Task<bool> HasEventsAsync() => (await ToolRun.OfAsync("data", Folder, "--json")).Lines.Any(line => line.GetProperty("events").GetInt32() > 0);

    /// <summary>Reads the folder while it is being written, until it holds what the test needs.</summary>
    private async Task WaitForAsync(Task recorder, Func<List<MarketEvent>, bool> isEnough)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(200));
        while (!await HasEventsAsync() || !isEnough(Read()))
        {
            Assert.False(recorder.IsCompleted, "The recorder has ended.");
            await timer.WaitForNextTickAsync(patience.Token);
        }
    }
}
