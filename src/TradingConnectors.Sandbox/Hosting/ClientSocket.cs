using System.Buffers;
using System.Net.WebSockets;
using System.Text;
using System.Threading.Channels;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox;

/// <summary>A client's WebSocket. Sending never waits, so a reader that falls behind is dropped and holds up nobody.</summary>
internal sealed class ClientSocket(HttpContext context, WebSocketAcceptContext heartbeat)
{
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(5);

    private readonly Channel<byte[]> _unsent = Channel.CreateUnbounded<byte[]>(new() { SingleReader = true });
    private readonly TaskCompletionSource _dropped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<(WebSocketCloseStatus Status, string Reason)> _closing = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _unsentBytes;

    /// <summary>Completes when <see cref="RunAsync"/> does.</summary>
    public Task Ended => _ended.Task;

    /// <summary>Queues a text message, from any thread.</summary>
    public void Send(string message)
    {
        var bytes = Encoding.UTF8.GetBytes(message);
        if (Interlocked.Add(ref _unsentBytes, bytes.Length) > ServerLimits.UnsentBytes)
        {
            Drop();
            return;
        }

        _unsent.Writer.TryWrite(bytes);
    }

    /// <summary>Cuts the connection without a handshake, from any thread.</summary>
    public void Drop()
    {
        _unsent.Writer.TryComplete();
        _dropped.TrySetResult();
    }

    /// <summary>Begins a closing handshake after what is already queued, from any thread.</summary>
    public void Close(WebSocketCloseStatus status, string reason)
    {
        _closing.TrySetResult((status, reason));
        _unsent.Writer.TryComplete();
    }

    /// <summary>Accepts the connection and hands over its messages one at a time, until it ends.</summary>
    public async Task RunAsync(Action<byte[]> receive)
    {
        try
        {
            using var socket = await context.WebSockets.AcceptWebSocketAsync(heartbeat).ConfigureAwait(false);
            var sending = SendAllAsync(socket);
            var receiving = ReceiveAllAsync(socket, receive);
            await Task.WhenAny(receiving, sending, _dropped.Task, _closing.Task).ConfigureAwait(false);
            _unsent.Writer.TryComplete();
            if (!await TryCloseAsync(socket, sending, receiving).ConfigureAwait(false))
            {
                context.Abort();
            }

            await Task.WhenAll(sending, receiving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            _ended.SetResult();
        }
    }

    private static async Task<WebSocketCloseStatus> ReceiveAllAsync(WebSocket socket, Action<byte[]> receive)
    {
        var message = new ArrayBufferWriter<byte>();
        while (message.WrittenCount <= ServerLimits.MessageBytes)
        {
            var part = await socket.ReceiveAsync(message.GetMemory(4096), CancellationToken.None).ConfigureAwait(false);
            if (part.MessageType == WebSocketMessageType.Close)
            {
                return WebSocketCloseStatus.NormalClosure;
            }

            message.Advance(part.Count);
            if (part.EndOfMessage && message.WrittenCount <= ServerLimits.MessageBytes)
            {
                receive(message.WrittenSpan.ToArray());
                message.ResetWrittenCount();
            }
        }

        return WebSocketCloseStatus.MessageTooBig;
    }

    // The wait is on the real clock: it bounds a peer that has stopped reading, whatever the exchange's time.
    private async Task<bool> TryCloseAsync(WebSocket socket, Task sending, Task<WebSocketCloseStatus> receiving)
    {
        if (!_closing.Task.IsCompleted && !receiving.IsCompletedSuccessfully)
        {
            return false;
        }

        using var patience = new CancellationTokenSource(ClosingTime);
        try
        {
            var (status, reason) = _closing.Task.IsCompleted ? await _closing.Task.ConfigureAwait(false) : (await receiving.ConfigureAwait(false), "");
            await sending.WaitAsync(patience.Token).ConfigureAwait(false);
            await socket.CloseAsync(status, reason, patience.Token).ConfigureAwait(false);
            return true;
        }
        catch (Exception exception) when (exception is OperationCanceledException or WebSocketException or IOException)
        {
            return false;
        }
    }

    private async Task SendAllAsync(WebSocket socket)
    {
        await foreach (var message in _unsent.Reader.ReadAllAsync().ConfigureAwait(false))
        {
            await socket.SendAsync(message, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None).ConfigureAwait(false);
            Interlocked.Add(ref _unsentBytes, -message.Length);
        }
    }
}
