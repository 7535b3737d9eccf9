using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using TradingConnectors.Sandbox.Hyperliquid;

namespace TradingConnectors.Sandbox;

/// <summary>
/// A server on loopback that speaks Hyperliquid's protocol, so that any client can trade on it with throwaway keys.
/// Every member is thread-safe.
/// </summary>
public sealed class SandboxServer : IAsyncDisposable
{
    private readonly WebApplication _host;
    private readonly HyperliquidSide _hyperliquid;
    private readonly BlockClock _blocks;
    private int _disposed;

    private SandboxServer(WebApplication host, HyperliquidSide hyperliquid, SandboxOptions options)
    {
        _host = host;
        _hyperliquid = hyperliquid;
        _blocks = new(options.TimeProvider, options.BlockInterval, hyperliquid.MakeBlocks);
        Url = new(host.Urls.Single());
        Hyperliquid = new(Url, hyperliquid);
    }

    /// <summary>Where the server listens: <c>http://127.0.0.1:</c> and its port.</summary>
    public Uri Url { get; }

    /// <summary>The addresses and accounts for Hyperliquid clients.</summary>
    public HyperliquidSandbox Hyperliquid { get; }

    /// <summary>The addresses and accounts as one line of JSON, which <c>GET /sandbox/info</c> also returns.</summary>
    public string InfoJson => new JsonObject { ["url"] = Url.GetLeftPart(UriPartial.Authority), ["hyperliquid"] = Hyperliquid.Describe() }.ToJsonString();

    /// <summary>Starts a server on a free port, with the default markets and accounts, and the simulated market already quoting.</summary>
    public static Task<SandboxServer> StartAsync() => StartAsync(new());

    /// <inheritdoc cref="StartAsync(SandboxOptions, CancellationToken)"/>
    public static Task<SandboxServer> StartAsync(SandboxOptions options) => StartAsync(options, CancellationToken.None);

    /// <summary>Starts a server. It accepts requests when the task completes.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="IOException">The port is in use or may not be used.</exception>
    public static async Task<SandboxServer> StartAsync(SandboxOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(options);
        options = options.ValidatedCopy();
        var hyperliquid = new HyperliquidSide(options);
        var server = new TaskCompletionSource<SandboxServer>(TaskCreationOptions.RunContinuationsAsynchronously);
        var host = LoopbackHost.Build(options.Port);
        ControlRoutes.Map(host, server.Task);
        hyperliquid.MapRoutes(host);
        await LoopbackHost.StartAsync(host, options.Port, cancellationToken).ConfigureAwait(false);
        server.SetResult(new(host, hyperliquid, options));
        return await server.Task.ConfigureAwait(false);
    }

    /// <summary>
    /// Sets a pair's mark and oracle price. When this returns, the simulated market quotes around it, and the
    /// trigger orders and liquidations that it sets off have run.
    /// </summary>
    /// <exception cref="ArgumentException">The pair is unknown, or the price is below its smallest tick or over 10^9.</exception>
    public void SetPrice(string pair, decimal price)
    {
        ArgumentNullException.ThrowIfNull(pair);
        ObjectDisposedException.ThrowIf(_disposed != 0, this);
        _hyperliquid.SetPrice(pair, price);
    }

    /// <summary>Cuts every connection and frees the port.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) != 0)
        {
            return;
        }

        try
        {
            await _blocks.DisposeAsync().ConfigureAwait(false);
        }
        finally
        {
            await LoopbackHost.StopAsync(_host).ConfigureAwait(false);
        }
    }
}
