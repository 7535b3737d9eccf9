using System.Diagnostics;

namespace TradingConnectors.Testing;

/// <summary>The market maker as its own process, from the calling test project's output folder.</summary>
public sealed record ExampleRun(int ExitCode, string[] Lines, string Errors)
{
    public static Task<ExampleRun> ToEndAsync(params string[] arguments) => RunAsync(arguments, _ => false);

    /// <summary>Runs it, and sends it the signal to stop as soon as its output satisfies the test.</summary>
    public static async Task<ExampleRun> RunAsync(string[] arguments, Func<List<string>, bool> isEnough)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [Path.Combine(AppContext.BaseDirectory, "MarketMaker.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // Without a key it cannot reach a real exchange, whatever the machine's environment holds.
        start.Environment.Remove("HYPERLIQUID_PRIVATE_KEY");
        start.Environment["LC_ALL"] = "de_DE.UTF-8";
        using var process = Process.Start(start)!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        try
        {
            var errors = process.StandardError.ReadToEndAsync(patience.Token);
            var lines = new List<string>();
            var isStopping = false;
            while (await process.StandardOutput.ReadLineAsync(patience.Token) is { } line)
            {
                lines.Add(line);
                if (!isStopping && isEnough(lines))
                {
                    // Not SIGINT: a process started in the background inherits that one as ignored.
                    isStopping = true;
                    using var signal = Process.Start("/bin/sh", ["-c", FormattableString.Invariant($"kill -TERM {process.Id}")]);
                    await signal.WaitForExitAsync(patience.Token);
                }
            }

            await process.WaitForExitAsync(patience.Token);
            return new ExampleRun(process.ExitCode, [.. lines], (await errors).TrimEnd());
        }
        finally
        {
            process.Kill();
        }
    }
}
