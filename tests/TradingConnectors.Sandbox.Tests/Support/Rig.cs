using System.Net;
using System.Text;
using Microsoft.Extensions.Time.Testing;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>A sandbox on a fake clock, with empty books and no rate limits unless a test asks for them.</summary>
internal sealed class Rig : IAsyncDisposable
{
    private long _lastNonce;

    private Rig(SandboxServer server, FakeTimeProvider clock)
    {
        Server = server;
        Clock = clock;
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server.Url };
    }

    public SandboxServer Server { get; }

    public FakeTimeProvider Clock { get; }

    public HttpClient Http { get; }

    public long Now => Clock.GetUtcNow().ToUnixTimeMilliseconds();

    public Trader Alice => field ??= Trader(0);

    public Trader Bob => field ??= Trader(1);

    public Trader Carol => field ??= Trader(2);

    public static async Task<Rig> StartAsync(Action<SandboxOptions>? configure = null)
    {
        var clock = new FakeTimeProvider(new DateTimeOffset(2026, 1, 5, 0, 30, 0, TimeSpan.Zero));
        var options = new SandboxOptions { TimeProvider = clock, SimulatedMarket = false, RateLimits = false };
        configure?.Invoke(options);
        return new(await SandboxServer.StartAsync(options, Cancellation), clock);
    }

    public Trader Trader(int index) => new(this, Server.Hyperliquid.Accounts[index].PrivateKey);

    /// <summary>A key that the sandbox has never heard of.</summary>
    public Trader Stranger(int number = 1) => new(this, $"{number:x64}");

    public long NextNonce() => _lastNonce = Math.Max(_lastNonce + 1, Now);

    public void Pass(double seconds) => Clock.Advance(TimeSpan.FromSeconds(seconds));

    public async Task<(HttpStatusCode Status, string Body)> PostAsync(string path, string body)
    {
        using var content = new StringContent(body, Encoding.UTF8, "application/json");
        using var response = await Http.PostAsync(path, content, Cancellation);
        return (response.StatusCode, await response.Content.ReadAsStringAsync(Cancellation));
    }

    public Task<JsonNode?> InfoAsync(object request) => AskAsync("/info", Node(request));

    public async Task<JsonNode> SendAsync(JsonNode body) => (await AskAsync("/exchange", body))!;

    /// <summary>Has Alice take from Bob, so that she is long and he is short; the other way round for a negative size.</summary>
    public async Task TradeAsync(decimal size, decimal price, int asset = Eth)
    {
        await Bob.PlaceAsync(size > 0 ? Sell(size, price, "Gtc", asset) : Buy(-size, price, "Gtc", asset));
        var status = await Alice.PlaceAsync(size > 0 ? Buy(size, price, "Ioc", asset) : Sell(-size, price, "Ioc", asset));
        Assert.Equal(Math.Abs(size), status.Number("filled.totalSz"));
    }

    public Task<TestSocket> ConnectAsync(params object[] subscriptions) => TestSocket.ConnectAsync(Server.Hyperliquid.WebSocketUrl, subscriptions);

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await Server.DisposeAsync();
    }

    private async Task<JsonNode?> AskAsync(string path, JsonNode request)
    {
        var (status, body) = await PostAsync(path, request.ToJsonString());
        Assert.True(status == HttpStatusCode.OK, $"{status}: {body}");
        return JsonNode.Parse(body);
    }
}
