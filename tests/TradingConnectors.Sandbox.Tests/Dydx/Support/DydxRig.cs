using System.Net;
using Grpc.Net.Client;
using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Dydx;
using Blocks = TradingConnectors.Dydx.Protos.Blocks;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>The dYdX side of a <see cref="Rig"/>, with a block every second.</summary>
internal sealed class DydxRig : IAsyncDisposable
{
    private DydxRig(Rig rig)
    {
        Inner = rig;
        Channel = GrpcChannel.ForAddress(rig.Server.Dydx.GrpcUrl, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false }, DisposeHttpClient = true });
    }

    public Rig Inner { get; }

    public SandboxServer Server => Inner.Server;

    public FakeTimeProvider Clock => Inner.Clock;

    public GrpcChannel Channel { get; }

    public uint Height { get; private set; }

    public DydxTrader Alice => field ??= Trader(0);

    public DydxTrader Bob => field ??= Trader(1);

    public static async Task<DydxRig> StartAsync(Action<SandboxOptions>? configure = null) => await OverAsync(await Rig.StartAsync(options =>
    {
        options.BlockInterval = TimeSpan.FromSeconds(1);
        configure?.Invoke(options);
    }));

    public static async Task<DydxRig> OverAsync(Rig inner)
    {
        var rig = new DydxRig(inner);
        await rig.PassAsync(0);
        return rig;
    }

    public DydxTrader Trader(int index) => new(this, DydxKey.FromPrivateKey(Server.Dydx.Accounts[index].PrivateKey, "the key"), 100 + (ulong)index);

    public async Task PassAsync(double seconds = 1)
    {
        Inner.Pass(seconds);
        Height = (uint)(await LatestBlockAsync()).Block.Header.Height;
    }

    public async Task SetPriceAsync(decimal price)
    {
        Server.SetPrice("ETH-USD", price);
        await PassAsync(0);
    }

    public async Task<Blocks.GetLatestBlockResponse> LatestBlockAsync() => await new Blocks.Service.ServiceClient(Channel).GetLatestBlockAsync(new(), cancellationToken: Cancellation);

    public async Task<JsonNode> GetAsync(string path)
    {
        var (status, body) = await TryGetAsync(path);
        Assert.True(status == HttpStatusCode.OK, $"{status}: {body}");
        return body;
    }

    public async Task<(HttpStatusCode Status, JsonNode Body)> TryGetAsync(string path)
    {
        using var response = await Inner.Http.GetAsync($"/v4/{path}", Cancellation);
        return (response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync(Cancellation))!);
    }

    public async Task<JsonNode> CallAsync(string method, object parameters)
    {
        var (status, body) = await Inner.PostAsync("/", Node(new { jsonrpc = "2.0", id = 123_456_789_012, method, @params = parameters }).ToText());
        Assert.Equal(HttpStatusCode.OK, status);
        return JsonNode.Parse(body)!;
    }

    /// <summary>Has Alice take from Bob, so that she is long and he is short; the other way round for a negative size. A block commits it.</summary>
    public async Task TradeAsync(decimal size, decimal price)
    {
        await Bob.PlaceAsync(size > 0 ? Bob.Sell(size, price) : Bob.Buy(-size, price));
        await Alice.PlaceAsync((size > 0 ? Alice.Buy(size, price) : Alice.Sell(-size, price)).Immediate());
        await PassAsync();
    }

    public Task<IndexerSocket> ConnectAsync(params (string Channel, string? Id)[] topics) => IndexerSocket.ConnectAsync(Server.Dydx.IndexerWebSocketUrl, topics);

    public async ValueTask DisposeAsync()
    {
        Channel.Dispose();
        await Inner.DisposeAsync();
    }
}
