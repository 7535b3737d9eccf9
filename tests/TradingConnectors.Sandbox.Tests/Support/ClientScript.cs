using TradingConnectors.Testing;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>Runs a script from <c>tests/clients</c> against a sandbox.</summary>
internal static class ClientScript
{
    /// <summary>Skips the test unless Node and the packages are there.</summary>
    public static async Task RequireNodeAsync()
    {
        if (await NodeClients.FindMissingAsync("ccxt", "@nktkas/hyperliquid", "@dydxprotocol/v4-client-js", "playwright-core") is { } missing)
        {
            Assert.Skip(missing);
        }
    }

    /// <summary>Returns what the script printed, and fails the test if the script fails.</summary>
    public static async Task<string> RunAsync(string script, SandboxServer server, params string[] more)
    {
        await RequireNodeAsync();
        using var process = NodeClients.Start([script, server.Url.ToString(), .. more]);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        using var stop = patience.Token.Register(process.Kill);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{script} {(patience.IsCancellationRequested ? "hung" : "failed")}: {await errors}");
        return await output;
    }
}
