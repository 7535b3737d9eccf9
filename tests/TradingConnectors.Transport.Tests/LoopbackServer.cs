using System.Net;
using System.Net.WebSockets;
using System.Text;
using System.Threading.Channels;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Transport.Tests;

/// <summary>A WebSocket server that says nothing by itself: the test speaks for it.</summary>
internal sealed class LoopbackServer : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly Channel<Peer> _peers = Channel.CreateUnbounded<Peer>();

    public LoopbackServer()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        _app = builder.Build();
        _app.UseWebSockets();
        _app.Run(ServeAsync);
        _app.StartAsync().GetAwaiter().GetResult();
        Url = new UriBuilder(_app.Urls.Single()) { Scheme = "ws" }.Uri;
    }

    public Uri Url { get; }

    /// <summary>The HTTP status with which to turn connections away, if any.</summary>
    public int? RefuseWith { get; set; }

    public Task<Peer> AcceptAsync() => _peers.Reader.NextAsync();

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(new CancellationToken(canceled: true));
        await _app.DisposeAsync();
    }

    private async Task ServeAsync(HttpContext context)
    {
        if (RefuseWith is { } status)
        {
            context.Response.StatusCode = status;
            context.Response.Headers.Location = "/elsewhere";
            return;
        }

        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        var peer = new Peer(context, socket);
        _peers.Writer.TryWrite(peer);
        await peer.ListenAsync();
    }

    internal sealed class Peer(HttpContext context, WebSocket socket)
    {
        public const string Gone = "(gone)";

        private readonly Channel<string> _received = Channel.CreateUnbounded<string>();
        private readonly Lock _gate = new();
        private Task _sending = Task.CompletedTask;

        public string UserAgent { get; } = context.Request.Headers.UserAgent.ToString();

        /// <summary>The client's next message, or <see cref="Gone"/>.</summary>
        public Task<string> ReceiveAsync() => _received.Reader.NextAsync();

        public Task SendAsync(string text, bool endOfMessage = true) =>
            Write(() => socket.SendAsync(Encoding.UTF8.GetBytes(text), WebSocketMessageType.Text, endOfMessage, CancellationToken.None));

        public Task CloseAsync(string reason) => Write(() => socket.CloseOutputAsync(WebSocketCloseStatus.EndpointUnavailable, reason, CancellationToken.None));

        public void Drop() => context.Abort();

        public async Task ListenAsync()
        {
            var buffer = new byte[4096];
            try
            {
                while (await socket.ReceiveAsync(buffer, CancellationToken.None) is { MessageType: WebSocketMessageType.Text } message)
                {
                    _received.Writer.TryWrite(Encoding.UTF8.GetString(buffer, 0, message.Count));
                }
            }
            finally
            {
                _received.Writer.TryWrite(Gone);

                // A client can hang up on a frame before its write has returned, which fails if the request ends first.
                await LastWrite().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        private Task Write(Func<Task> write)
        {
            lock (_gate)
            {
                return _sending = write();
            }
        }

        private Task LastWrite()
        {
            lock (_gate)
            {
                return _sending;
            }
        }
    }
}
