using System.Diagnostics;

namespace TradingConnectors.Testing;

/// <summary>An example as its own process, from the calling test project's output folder.</summary>
public sealed record ExampleRun(int ExitCode, string[] Lines, string Errors)
{
    /// <summary>Runs the market maker until it stops by itself.</summary>
    public static Task<ExampleRun> ToEndAsync(params string[] arguments) => RunAsync(arguments, _ => false);

    /// <summary>Runs the market maker until its output satisfies the test.</summary>
    public static Task<ExampleRun> RunAsync(string[] arguments, Func<List<string>, bool> isEnough) => OfAsync("MarketMaker", arguments, isEnough);

    /// <summary>Runs the example of that name until it stops by itself.</summary>
    public static Task<ExampleRun> OfAsync(string example, params string[] arguments) => OfAsync(example, arguments, _ => false);

    /// <summary>Runs the example of that name, and sends it the signal to stop as soon as its output satisfies the test.</summary>
    public static async Task<ExampleRun> OfAsync(string example, string[] arguments, Func<List<string>, bool> isEnough, string signalName = "TERM")
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [Path.Combine(AppContext.BaseDirectory, $"{example}.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // Without a key it cannot reach a real exchange, whatever the machine's environment holds.
        start.Environment.Remove("HYPERLIQUID_PRIVATE_KEY");
        start.Environment.Remove("DYDX_MNEMONIC");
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
                    using var signal = Process.Start("/bin/sh", ["-c", FormattableString.Invariant($"kill -{signalName} {process.Id}")]);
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
