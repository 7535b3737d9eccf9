using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox;

/// <summary>A WebSocket route: it admits a client, hands over its messages, and lets it go when the connection ends.</summary>
internal sealed class SocketEndpoint<TClient>
    where TClient : class
{
    /// <summary>Gives null for a client that there is no room for.</summary>
    public required Func<ClientSocket, TClient?> TryAdd { get; init; }

    public required HttpAnswer NoRoom { get; init; }

    /// <summary>The token fires when the connection is gone.</summary>
    public required Action<TClient, byte[], CancellationToken> Receive { get; init; }

    public required Action<TClient> Remove { get; init; }

    /// <summary>How the peer is pinged. By default it is not.</summary>
    public WebSocketAcceptContext Heartbeat { get; init; } = new();

    public async Task ServeAsync(HttpContext context)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            await HttpAnswer.Text(StatusCodes.Status400BadRequest, "This address takes a WebSocket.").WriteAsync(context).ConfigureAwait(false);
            return;
        }

        var socket = new ClientSocket(context, Heartbeat);
        if (TryAdd(socket) is not { } client)
        {
            await NoRoom.WriteAsync(context).ConfigureAwait(false);
            return;
        }

        try
        {
            await socket.RunAsync(message => Receive(client, message, context.RequestAborted)).ConfigureAwait(false);
        }
        finally
        {
            Remove(client);
        }
    }
}
