using System.Net.Http.Json;
using Grpc.Core;
using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Dydx.Protos.Transactions;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>Places one resting order through one of the ways into the sandbox. The indexer takes no orders, and is asked for its height.</summary>
internal sealed class EndpointClient(string name, DydxRig rig, WatchedClock clock) : IAsyncDisposable
{
    public const string Http = "Hyperliquid over HTTP";
    public const string Socket = "Hyperliquid's socket";
    public const string Grpc = "dYdX gRPC";
    public const string Comet = "dYdX Comet RPC";
    public const string Indexer = "dYdX indexer";

    public DydxRig Rig => rig;

    public WatchedClock Clock => clock;

    private JsonObject Action => rig.Inner.Alice.Sign(new { type = "order", orders = new[] { Buy(1, 2900) }, grouping = "na" });

    private Google.Protobuf.ByteString Transaction => rig.Alice.Signer.Sign(rig.Alice.Signer.Body([rig.Alice.Buy(1, 2900).LongTerm().Place()]), 0).Bytes;

    public static async Task<EndpointClient> OpenAsync(string name, Fault armedOnce)
    {
        WatchedClock? clock = null;
        var rig = await DydxRig.StartAsync(options => options.TimeProvider = clock = new((FakeTimeProvider)options.TimeProvider));
        rig.Server.Faults.ArmOnce(armedOnce);
        return new(name, rig, clock!);
    }

    /// <summary>The answer's HTTP status, or what stands for it on this endpoint.</summary>
    public Task<int> SendAsync(CancellationToken giveUp) => name switch
    {
        Http => StatusAsync(rig.Inner.Http.PostAsJsonAsync("/exchange", Action, giveUp)),
        Socket => PostAsync(giveUp),
        Grpc => BroadcastAsync(giveUp),
        Comet => StatusAsync(rig.Inner.Http.PostAsJsonAsync("/", new { id = 1, method = "broadcast_tx_sync", @params = new { tx = Transaction.ToBase64() } }, giveUp)),
        _ => StatusAsync(rig.Inner.Http.GetAsync("/v4/height", giveUp)),
    };

    /// <summary>How many orders the exchange holds. dYdX is given a block for this, and the clock stands still.</summary>
    public async Task<int> CountOrdersAsync()
    {
        await rig.SetPriceAsync(3000);
        return (await rig.Inner.Alice.OpenOrdersAsync()).Count + (await rig.Alice.GetAsync("orders")).AsArray().Count;
    }

    public ValueTask DisposeAsync() => rig.DisposeAsync();

    private static async Task<int> StatusAsync(Task<HttpResponseMessage> request)
    {
        using var response = await request;
        return (int)response.StatusCode;
    }

    private async Task<int> PostAsync(CancellationToken giveUp)
    {
        using var socket = await rig.Inner.ConnectAsync();
        await socket.SendAsync(new { method = "post", id = 7, request = new { type = "action", payload = Action } });
        var response = (await socket.ReceiveAsync().WaitAsync(giveUp)).At("data.response");
        return response.Text("type") == "action" ? 200 : int.Parse(response.Text("payload")[..3], System.Globalization.CultureInfo.InvariantCulture);
    }

    private async Task<int> BroadcastAsync(CancellationToken giveUp)
    {
        try
        {
            await new Service.ServiceClient(rig.Channel).BroadcastTxAsync(new() { TxBytes = Transaction, Mode = BroadcastMode.Sync }, cancellationToken: giveUp);
            return 200;
        }
        catch (RpcException failure) when (failure.StatusCode is StatusCode.ResourceExhausted or StatusCode.Unavailable)
        {
            return failure.StatusCode == StatusCode.ResourceExhausted ? 429 : failure.Status.Detail == "504 Gateway Timeout" ? 504 : 503;
        }
    }
}
