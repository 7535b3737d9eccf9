using System.Net.WebSockets;
using System.Text;
using Websocket.Client;

namespace TradingConnectors.Transport;

/// <summary>One connection, with a client of its own. It never reconnects, so nothing meant for it can reach another.</summary>
internal sealed class SocketConnection(SocketSettings settings) : IDisposable
{
    private readonly HttpMessageInvoker _http = new(ExchangeHttp.HandlerFor(settings.Url));
    private readonly ClientWebSocket _socket = new();
    private readonly TaskCompletionSource<string> _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _sendGate = new();
    private WebsocketClient? _client;
    private Task _sending = Task.CompletedTask;

    /// <summary>Gives the first cause for which the connection became useless.</summary>
    public Task<string> Ended => _ended.Task;

    /// <summary>Connects, and from then on hands each message to a handler that must not throw.</summary>
    public async Task OpenAsync(Action<byte[]> received, CancellationToken cancellationToken)
    {
        await ConnectAsync(cancellationToken).ConfigureAwait(false);
        settings.Tap?.Streamed(settings.Url, SocketEvent.Opened, []);

        WebSocket bounded = new BoundedWebSocket(_socket, settings.MaxMessageBytes, End);
        _client = new WebsocketClient(settings.Url, logger: null, (_, _) => Task.FromResult(bounded))
        {
            IsReconnectionEnabled = false,
            ReconnectTimeout = null,
            ErrorReconnectTimeout = null,
            IsTextMessageConversionEnabled = false,
        };
        _client.MessageReceived.Subscribe(message =>
        {
            settings.Tap?.Streamed(settings.Url, SocketEvent.Received, message.Binary ?? []);
            received(message.Binary ?? []);
        });
        _client.DisconnectionHappened.Subscribe(info => End(info.Exception is { } failure ? Causes.Of(failure) : "the connection was closed"));
        await _client.StartOrFail().ConfigureAwait(false);
    }

    /// <summary>
    /// Sends a message after the earlier ones, or ends the connection. It bypasses the client's send methods, which drop
    /// messages without saying so. A send that stalls shows as a missing answer.
    /// </summary>
    public void Send(string message) => Send(Encoding.UTF8.GetBytes(message), CancellationToken.None);

    /// <summary>Sends text likewise, unless the token has fired or the connection has ended by the time its turn comes.</summary>
    public void Send(byte[] message, CancellationToken stale)
    {
        lock (_sendGate)
        {
            _sending = SendAfterAsync(_sending, message, stale);
        }
    }

    public void End(string cause) => _ended.TrySetResult(cause);

    public void Dispose()
    {
        if (Ended.IsCompleted)
        {
            settings.Tap?.Streamed(settings.Url, SocketEvent.Ended, Encoding.UTF8.GetBytes(Ended.Result));
        }

        _client?.Dispose();
        _socket.Dispose();
        _http.Dispose();
    }

    private async Task ConnectAsync(CancellationToken cancellationToken)
    {
        using var deadline = new CancellationTokenSource(settings.ResponseTimeout, settings.TimeProvider);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, cancellationToken);
        _socket.Options.SetRequestHeader(UserAgent.Header, UserAgent.Value);
        try
        {
            await _socket.ConnectAsync(settings.Url, _http, either.Token).ConfigureAwait(false);
        }
        catch (Exception) when (deadline.IsCancellationRequested)
        {
            throw new TimeoutException("the server did not accept the connection in time");
        }
    }

    private async Task SendAfterAsync(Task earlier, byte[] message, CancellationToken stale)
    {
        await earlier.ConfigureAwait(false);
        if (stale.IsCancellationRequested || Ended.IsCompleted)
        {
            return;
        }

        settings.Tap?.Streamed(settings.Url, SocketEvent.Sent, message);
        try
        {
            await _socket.SendAsync(message, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None).ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            End(Causes.Of(exception));
        }
    }
}
