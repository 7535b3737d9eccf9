using System.Net.WebSockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The indexer's WebSocket.</summary>
internal sealed class SocketEndpoint(Network network, bool hasRateLimits)
{
    public const string Path = "/v4/ws";

    private const WebSocketCloseStatus ServiceRestart = (WebSocketCloseStatus)1012;

    // These are on the real clock, since they wait for a peer.
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan PongTime = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(1);

    private readonly SocketRequests _requests = new(new(network.Indexer, network.Faults), hasRateLimits);

    public void Map(WebApplication host) => host.MapGet(Path, new SocketEndpoint<Subscriber>
    {
        Heartbeat = new() { KeepAliveInterval = PingInterval, KeepAliveTimeout = PongTime },
        TryAdd = socket => network.Run(() => network.Subscribers.TryAdd(socket)),
        NoRoom = new RestException(StatusCodes.Status429TooManyRequests, "Too many connections").ToAnswer(),
        Receive = (client, message, _) => network.Run(() => Receive(client, message)),
        Remove = client => network.Run(() => network.Subscribers.Remove(client)),
    }.ServeAsync);

    public void DropAll() => Array.ForEach(Sockets(), socket => socket.Drop());

    /// <summary>Closes every socket as an indexer that restarts does, and waits a moment for the clients to hear it.</summary>
    public async Task CloseAllAsync()
    {
        var sockets = Sockets();
        Array.ForEach(sockets, socket => socket.Close(ServiceRestart, """{"message":"Service restarting"}"""));
        await Task.WhenAll(sockets.Select(socket => socket.Ended)).WaitAsync(ClosingTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private ClientSocket[] Sockets() => network.Run(() => network.Subscribers.All.Select(client => client.Socket).ToArray());

    private void Receive(Subscriber client, byte[] message)
    {
        if (!client.IsClosed)
        {
            _requests.Handle(client, message, network.Now);
        }
    }
}
