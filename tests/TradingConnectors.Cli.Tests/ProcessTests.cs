using System.Diagnostics;
using System.Text;
using TradingConnectors.Testing;
using static TradingConnectors.Cli.Tests.Script;

namespace TradingConnectors.Cli.Tests;

public class ProcessTests
{
    [Theory]
    [InlineData("longterm-taker-fees.json")]
    [InlineData("twap-completes.json")]
    public async Task The_program_prints_what_the_code_does_in_process(string name)
    {
        var path = Path.Combine(ScenarioTests.Folder, name);

        Assert.Equal((await ToolRun.OfAsync("replay", path)) with { ExitCode = 0 }, await RunAsync(["replay", path, "--check"]));
    }

    [Theory]
    [Slow]
    [InlineData("-")]
    [InlineData("/dev/stdin")]
    public async Task A_scenario_can_come_down_a_pipe(string name)
    {
        var run = await RunAsync(["replay", name], Of(Buy("Zoë", 10)));

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Contains("""{"Zoë":{"status":"open",""", run.Output);
    }

    [Fact]
    public async Task A_bad_file_gets_one_sentence_and_no_output() =>
        (await RunAsync(["replay", "-"], "{")).AssertRefused("standard input:1:2: at $, the file ends before its JSON is complete.");

    [Fact]
    public async Task It_stops_quietly_when_its_reader_goes_away()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not report the closed pipe.");

        var run = await RunAsync(["replay", "-"], Of(Block()), isOutputClosed: true);

        Assert.Equal((141, ""), (run.ExitCode, run.Errors));
    }

    [Fact]
    public async Task It_tells_its_version() => Assert.Matches(@"^\d+\.\d+\.\d+", (await RunAsync(["--version"])).Output);

    private static async Task<ToolRun> RunAsync(string[] arguments, string input = "", bool isOutputClosed = false)
    {
        using var process = Process.Start(ToolRun.AsProcess(arguments))!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var overdue = patience.Token.Register(process.Kill);
        if (isOutputClosed)
        {
            process.StandardOutput.Close();
        }

        var output = isOutputClosed ? Task.FromResult("") : process.StandardOutput.ReadToEndAsync(patience.Token);
        var errors = process.StandardError.ReadToEndAsync(patience.Token);
        await process.StandardInput.BaseStream.WriteAsync(Encoding.Unicode.GetBytes(input), patience.Token);
        process.StandardInput.Close();
        await process.WaitForExitAsync(patience.Token);
        return new(process.ExitCode, await output, (await errors).TrimEnd());
    }
}
