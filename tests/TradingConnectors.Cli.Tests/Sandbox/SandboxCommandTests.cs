using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;

namespace TradingConnectors.Cli.Tests;

public class SandboxCommandTests
{
    [Theory]
    [InlineData("--port 65536", "--port takes a whole number from 0 to 65535, not \"65536\".")]
    [InlineData("--block-ms 0", "--block-ms takes a whole number from 1 to 3600000")]
    [InlineData("--state ", "StateFile must")]
    [InlineData("--seed x", "--seed takes a whole number")]
    [InlineData("--faults wild", "--faults takes none, mild or harsh")]
    [InlineData("--config nowhere.json", "nowhere.json: there is no such file.")]
    public async Task A_bad_option_gets_one_sentence_and_starts_nothing(string arguments, string words) =>
        (await ToolRun.OfAsync(["sandbox", "--json", .. arguments.Split(' ')])).AssertRefused(words);

    [Fact]
    public async Task A_busy_port_is_named()
    {
        await using var other = await SandboxServer.StartAsync();

        var run = await ToolRun.OfAsync("sandbox", "--port", $"{other.Url.Port}");

        run.AssertRefused($"{other.Url.Port}");
        Assert.Contains("in use", run.Errors);
    }

    [Fact]
    public async Task A_state_file_that_is_not_one_is_named_and_left_as_it_was()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            var path = Path.Combine(folder.FullName, "notes.json");
            File.WriteAllText(path, "{}");

            (await ToolRun.OfAsync("sandbox", "--state", path)).AssertRefused(path);

            Assert.Equal("{}", File.ReadAllText(path));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Fact]
    [Slow]
    public async Task It_prints_one_line_serves_what_was_asked_and_stops_cleanly_on_a_signal()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var process = Process.Start(ToolRun.AsProcess(["sandbox", "--json", "--no-market", "--faults", "mild", "--config", "-"]))!;
        try
        {
            await process.StandardInput.WriteAsync("""{"faults":"harsh","markets":[{"tradingPair":"DOGE-USD","price":0.1,"sizeDecimals":0}]}""");
            process.StandardInput.Close();
            var line = await process.StandardOutput.ReadLineAsync(patience.Token);
            using var http = new HttpClient { BaseAddress = new(JsonElement.Parse(line!).GetProperty("url").GetString()!) };

            Assert.Equal(line, await http.GetStringAsync("/sandbox/info", patience.Token));
            Assert.StartsWith("""{"profile":"mild",""", await http.GetStringAsync("/sandbox/faults", patience.Token));
            using var calm = await http.PostAsJsonAsync("/sandbox/faults", new { profile = "none" }, patience.Token);
            using var book = await http.PostAsJsonAsync("/info", new { type = "l2Book", coin = "DOGE" }, patience.Token);
            Assert.Contains("\"levels\":[[],[]]", await book.Content.ReadAsStringAsync(patience.Token));

            using var signal = Process.Start("/bin/sh", ["-c", $"kill -TERM {process.Id}"]);
            await process.WaitForExitAsync(patience.Token);
            Assert.Equal((0, "", ""), (process.ExitCode, await process.StandardOutput.ReadToEndAsync(patience.Token), await process.StandardError.ReadToEndAsync(patience.Token)));
        }
        finally
        {
            process.Kill();
        }
    }
}
