using System.Diagnostics;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Benchmarks.Servers;

internal enum ServerKind
{
    FixedReply,
    Sandbox,
}

/// <summary>This program started again as a server on loopback, so that it shares no heap and no thread with what is measured.</summary>
internal sealed class ServerProcess(Process process, string greeting) : IAsyncDisposable
{
    public const string Verb = "serve";

    /// <summary>The address of a fixed-reply server, or what a sandbox says of itself.</summary>
    public string Greeting => greeting;

    public static async Task<ServerProcess> StartAsync(ServerKind kind)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [typeof(Suite).Assembly.Location, Verb, kind.ToString()]) { RedirectStandardInput = true, RedirectStandardOutput = true };
        var process = Process.Start(start)!;
        return new(process, await process.StandardOutput.ReadLineAsync() ?? throw new CaseFailedException($"The {kind} server did not start."));
    }

    /// <summary>The server's side. It ends with its standard input, and so cannot outlive the run.</summary>
    public static async Task ServeAsync(ServerKind kind)
    {
        if (kind == ServerKind.Sandbox)
        {
            await using var sandbox = await SandboxServer.StartAsync(new() { RateLimits = false, Hyperliquid = { RequestAllowance = int.MaxValue } });
            await GreetAndWaitAsync(sandbox.InfoJson);
        }
        else
        {
            await using var host = await FixedReplyServer.StartAsync();
            await GreetAndWaitAsync(host.Urls.Single());
        }
    }

    public async ValueTask DisposeAsync()
    {
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
    }

    private static Task<string> GreetAndWaitAsync(string greeting)
    {
        Console.WriteLine(greeting);

        // Reading blocks, and must not take one of the server's threads.
        return Task.Factory.StartNew(Console.In.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }
}
