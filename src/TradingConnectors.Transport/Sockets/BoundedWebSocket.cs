using System.Net.WebSockets;

namespace TradingConnectors.Transport;

/// <summary>
/// Sits under Websocket.Client, which would buffer a message of any size. It counts each message as it is read,
/// and says why reading ended.
/// </summary>
internal sealed class BoundedWebSocket(WebSocket inner, int maxMessageBytes, Action<string> ended) : WebSocket
{
    private long _messageBytes;

    public override WebSocketCloseStatus? CloseStatus => inner.CloseStatus;

    public override string? CloseStatusDescription => inner.CloseStatusDescription;

    public override WebSocketState State => inner.State;

    public override string? SubProtocol => inner.SubProtocol;

    public override async ValueTask<ValueWebSocketReceiveResult> ReceiveAsync(Memory<byte> buffer, CancellationToken cancellationToken)
    {
        try
        {
            var part = await inner.ReceiveAsync(buffer, cancellationToken).ConfigureAwait(false);
            _messageBytes += part.Count;
            if (_messageBytes > maxMessageBytes)
            {
                throw new InvalidDataException($"a message is over the limit of {maxMessageBytes} bytes");
            }

            if (part.EndOfMessage)
            {
                _messageBytes = 0;
            }

            if (part.MessageType == WebSocketMessageType.Close)
            {
                ended($"the server closed the connection ({Causes.Quote($"{CloseStatus} {CloseStatusDescription}")})");
            }

            return part;
        }
        catch (Exception exception)
        {
            ended(Causes.Of(exception));
            throw;
        }
    }

    public override async Task<WebSocketReceiveResult> ReceiveAsync(ArraySegment<byte> buffer, CancellationToken cancellationToken)
    {
        var part = await ReceiveAsync(buffer.AsMemory(), cancellationToken).ConfigureAwait(false);
        return new WebSocketReceiveResult(part.Count, part.MessageType, part.EndOfMessage, CloseStatus, CloseStatusDescription);
    }

    public override Task SendAsync(ArraySegment<byte> buffer, WebSocketMessageType messageType, bool endOfMessage, CancellationToken cancellationToken) =>
        inner.SendAsync(buffer, messageType, endOfMessage, cancellationToken);

    public override Task CloseAsync(WebSocketCloseStatus closeStatus, string? statusDescription, CancellationToken cancellationToken) =>
        inner.CloseAsync(closeStatus, statusDescription, cancellationToken);

    public override Task CloseOutputAsync(WebSocketCloseStatus closeStatus, string? statusDescription, CancellationToken cancellationToken) =>
        inner.CloseOutputAsync(closeStatus, statusDescription, cancellationToken);

    public override void Abort() => inner.Abort();

    public override void Dispose() => inner.Dispose();
}
