using Google.Protobuf;
using TradingConnectors.Dydx;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Benchmarks.OrderPath;

/// <summary>
/// A sandbox that stands still, and so takes no time from what is measured. It accepts an order only if the signature
/// over those very bytes is that of one of its accounts.
/// </summary>
internal sealed class SignatureJudge(SandboxServer sandbox) : IAsyncDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = sandbox.Url };
    private readonly NodeClient _node = new(sandbox.Dydx.GrpcUrl);

    public SandboxServer Sandbox => sandbox;

    public static async Task<SignatureJudge> StartAsync() =>
        new(await SandboxServer.StartAsync(new() { SimulatedMarket = false, RateLimits = false, BlockInterval = TimeSpan.FromHours(1), Hyperliquid = { RequestAllowance = int.MaxValue } }));

    public async Task CheckHyperliquidAsync(byte[] request)
    {
        using var content = new ByteArrayContent(request) { Headers = { ContentType = new("application/json") } };
        using var response = await _http.PostAsync("/exchange", content);
        var reply = await response.Content.ReadAsStringAsync();
        Check.That(reply.Contains("\"resting\"", StringComparison.Ordinal), $"The sandbox did not take a signed order: {reply}");
    }

    public async Task CheckDydxAsync(byte[] transaction)
    {
        var verdict = await _node.BroadcastAsync(new(ByteString.CopyFrom(transaction)), CancellationToken.None);
        Check.That(verdict.IsOk, $"The sandbox did not take a signed order: {verdict}.");
    }

    public ValueTask DisposeAsync()
    {
        _http.Dispose();
        _node.Dispose();
        return sandbox.DisposeAsync();
    }
}
