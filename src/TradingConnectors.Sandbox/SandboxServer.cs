using System.Text.Json.Nodes;
using TradingConnectors.Local;
using TradingConnectors.Sandbox.Dydx;
using TradingConnectors.Sandbox.Hyperliquid;

namespace TradingConnectors.Sandbox;

/// <summary>
/// A server on loopback that speaks the protocols of Hyperliquid and dYdX, so that any client can trade on it with
/// throwaway keys. Every member is thread-safe.
/// </summary>
public sealed class SandboxServer : IAsyncDisposable
{
    private readonly RunningParts _parts;
    private readonly HyperliquidSide _hyperliquid;
    private readonly DydxSide _dydx;
    private int _disposed;

    private SandboxServer(RunningParts parts, HyperliquidSide hyperliquid, DydxSide dydx, FaultPlan faults, Uri url, Uri grpcUrl)
    {
        _parts = parts;
        _hyperliquid = hyperliquid;
        _dydx = dydx;
        Faults = faults;
        Url = url;
        Hyperliquid = new(url, hyperliquid);
        Dydx = new(url, grpcUrl, dydx);
    }

    /// <summary>Where the server listens: <c>http://127.0.0.1:</c> and its port.</summary>
    public Uri Url { get; }

    /// <summary>The addresses and accounts for Hyperliquid clients.</summary>
    public HyperliquidSandbox Hyperliquid { get; }

    /// <summary>The addresses and accounts for dYdX clients.</summary>
    public DydxSandbox Dydx { get; }

    /// <summary>The faults of both exchanges, to arm and to count. It is seeded with <see cref="SandboxOptions.Seed"/>.</summary>
    public FaultPlan Faults { get; }

    /// <summary>The addresses and accounts as one line of JSON, which <c>GET /sandbox/info</c> also returns.</summary>
    internal string InfoJson =>
        new JsonObject { ["url"] = Url.GetLeftPart(UriPartial.Authority), ["hyperliquid"] = Hyperliquid.Describe(), ["dydx"] = Dydx.Describe() }.ToJsonString();

    /// <summary>
    /// Why the latest attempt to write <see cref="SandboxOptions.StateFile"/> failed, as on a full disk; null if it did not.
    /// The server goes on, and tries again.
    /// </summary>
    internal IOException? SaveFailure => File?.Failure;

    private StateFile? File { get; init; }

    /// <summary>Starts a server on a free port, with the default markets and accounts, and the simulated market already quoting.</summary>
    public static Task<SandboxServer> StartAsync() => StartAsync(new());

    /// <inheritdoc cref="StartAsync(SandboxOptions, CancellationToken)"/>
    public static Task<SandboxServer> StartAsync(SandboxOptions options) => StartAsync(options, CancellationToken.None);

    /// <summary>Starts a server. It accepts requests when the task completes.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="IOException">A port is in use or may not be used, or the state file is in use or cannot be read or written.</exception>
    /// <exception cref="InvalidDataException">The state file is damaged, foreign or newer, or does not fit the options. It is left untouched.</exception>
    public static async Task<SandboxServer> StartAsync(SandboxOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(options);
        options = options.ValidatedCopy();
        var parts = new RunningParts();
        try
        {
            return await StartAsync(options, parts, cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            await parts.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>
    /// Sets a pair's mark and oracle price on each exchange that lists it. When this returns, the simulated market quotes around it,
    /// and the trigger orders and liquidations that it sets off have run. dYdX makes a block for this, and commits their fills in the next.
    /// </summary>
    /// <exception cref="ArgumentException">The pair is unknown, or the price is below its smallest tick, over 10^9, or too high for the simulated market to quote in its units.</exception>
    public void SetPrice(string tradingPair, decimal price)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        ObjectDisposedException.ThrowIf(_disposed != 0, this);
        if (ListingsOf(tradingPair) is not (OnHyperliquid: false, OnDydx: true))
        {
            // Both judge the price before either takes it. Hyperliquid also explains a pair that neither lists.
            _hyperliquid.Control(controls => controls.CheckPrice(tradingPair, price));
            _dydx.CheckPrice(tradingPair, price);
            _hyperliquid.SetPrice(tradingPair, price);
        }

        _dydx.SetPrice(tradingPair, price);
    }

    /// <summary>Ends every connection, frees the ports, and writes the state file if there is one.</summary>
    /// <exception cref="IOException">The state file could not be written. All else has been done.</exception>
    public ValueTask DisposeAsync() => Interlocked.Exchange(ref _disposed, 1) == 0 ? _parts.DisposeAsync() : default;

    internal (bool OnHyperliquid, bool OnDydx) ListingsOf(string tradingPair) => (_hyperliquid.Lists(tradingPair), _dydx.Lists(tradingPair));

    private static async Task<SandboxServer> StartAsync(SandboxOptions options, RunningParts parts, CancellationToken cancellationToken)
    {
        var faults = new FaultPlan(options.Seed);
        faults.Use(options.Faults);
        var gateway = new FaultyGateway(faults, options.TimeProvider);
        (HyperliquidSide, DydxSide) Build(SavedSandbox? saved) => (new(options, saved, gateway), parts.Add(new DydxSide(options, saved, gateway)));
        var file = options.StateFile is { } path ? parts.Add(new StateFile(path)) : null;
        var (hyperliquid, dydx) = file?.Load(options, Build) ?? Build(null);
        hyperliquid.Committed += () => file?.SaveAtOnce(saved => saved with { Hyperliquid = hyperliquid.Save() });
        dydx.Committed += () => file?.SaveAtOnce(saved => WithDydx(saved, dydx));
        var server = new TaskCompletionSource<SandboxServer>(TaskCreationOptions.RunContinuationsAsynchronously);
        var host = LoopbackHost.Build(options.Port);
        ControlRoutes.Map(host, server.Task, new(faults));
        hyperliquid.MapRoutes(host);
        dydx.MapRoutes(host);
        var url = await LoopbackHost.StartAsync(host, options.Port, parts, cancellationToken).ConfigureAwait(false);
        var grpcUrl = await LoopbackHost.StartAsync(dydx.BuildGrpcHost(), options.Dydx.GrpcPort, parts, cancellationToken).ConfigureAwait(false);
        parts.Add(gateway);
        parts.Add(dydx.Sockets.CloseAllAsync);
        parts.Add(new BlockClock(options.TimeProvider, options.BlockInterval, times =>
        {
            hyperliquid.MakeBlocks(times);
            dydx.MakeBlocks(times);
        }));
        server.SetResult(new(parts, hyperliquid, dydx, faults, url, grpcUrl) { File = file });
        file?.KeepSaving(() => Capture(options, hyperliquid, dydx));
        return await server.Task.ConfigureAwait(false);
    }

    private static SavedSandbox WithDydx(SavedSandbox saved, DydxSide dydx)
    {
        var (chain, indexer) = dydx.Save();
        return saved with { DydxChain = chain, DydxIndexer = indexer };
    }

    private static SavedSandbox Capture(SandboxOptions options, HyperliquidSide hyperliquid, DydxSide dydx)
    {
        var (chain, indexer) = dydx.Save();
        return new(WasCutShort: true, [.. options.Markets.Select(SavedMarketOptions.Of)], [.. options.Accounts.Select(SavedAccountOptions.Of)], hyperliquid.Save(), chain, indexer);
    }
}
