using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.WebSockets;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace TradingConnectors.Testing;

/// <summary>Stands on loopback before a sandbox's HTTP and socket, or its gRPC. It keeps the frames, and changes the replies that a test names.</summary>
public sealed class MutatingProxy : IAsyncDisposable
{
    private const int GrpcPrefix = 5;

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Uri _target;
    private readonly bool _isGrpc;
    private readonly WebApplication _app;
    private volatile Change? _change;

    public MutatingProxy(Uri target, bool isGrpc)
    {
        (_target, _isGrpc) = (target, isGrpc);
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(
            kestrel => kestrel.Listen(IPAddress.Loopback, 0, listener => listener.Protocols = isGrpc ? HttpProtocols.Http2 : HttpProtocols.Http1));
        _app = builder.Build();
        _app.UseWebSockets().Run(context => context.WebSockets.IsWebSocketRequest ? RelaySocketAsync(context) : RelayRequestAsync(context));
        _app.StartAsync().GetAwaiter().GetResult();
    }

    public Uri Url => new(_app.Urls.Single());

    /// <summary>What the sandbox has sent on its sockets.</summary>
    public ConcurrentQueue<byte[]> Frames { get; } = new();

    /// <summary>
    /// While the work runs, every reply whose request has the words in its address or body is replaced by the mutant of the first.
    /// A frame with the words is preceded by that mutant. The work must cause one or the other.
    /// </summary>
    public async Task<T> WhileChangingAsync<T>(string words, Func<byte[], byte[]> mutate, Func<Task<T>> work)
    {
        var change = _change = new Change(words, mutate);
        try
        {
            var result = await work();
            Assert.True(change.Mutant is not null, $"Nothing with {words} passed the proxy.");
            return result;
        }
        finally
        {
            _change = null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _app.DisposeAsync();
        _http.Dispose();
    }

    private static async Task RelayFramesAsync(WebSocket from, WebSocket to, Func<byte[], byte[][]> pass)
    {
        using var frame = new MemoryStream();
        var buffer = new byte[8192];
        while (await from.ReceiveAsync(buffer, CancellationToken.None) is { MessageType: not WebSocketMessageType.Close } part)
        {
            frame.Write(buffer, 0, part.Count);
            if (part.EndOfMessage)
            {
                // As text, bad UTF-8 would end the connection before any parser saw it.
                foreach (var message in pass(frame.ToArray()))
                {
                    await to.SendAsync(message, WebSocketMessageType.Binary, endOfMessage: true, CancellationToken.None);
                }

                frame.SetLength(0);
            }
        }
    }

    private static byte[] Framed(byte[] message)
    {
        byte[] frame = [.. new byte[GrpcPrefix], .. message];
        BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), message.Length);
        return frame;
    }

    private async Task RelayRequestAsync(HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        var path = context.Request.Path + context.Request.QueryString;
        var change = ChangeFor(path + Encoding.Latin1.GetString(body.ToArray()));
        using var response = await ForwardAsync(context.Request, path, body.ToArray());
        var reply = await response.Content.ReadAsByteArrayAsync();

        context.Response.StatusCode = (int)response.StatusCode;
        context.Response.ContentType = response.Content.Headers.ContentType?.ToString();
        foreach (var (name, values) in response.Headers.Concat(response.TrailingHeaders).Where(header => header.Key.StartsWith("grpc-", StringComparison.Ordinal)))
        {
            context.Response.AppendTrailer(name, values.First());
        }

        await context.Response.Body.WriteAsync(change is null || reply.Length == 0 ? reply : _isGrpc ? Framed(change.Of(reply[GrpcPrefix..])) : change.Of(reply));
    }

    private async Task<HttpResponseMessage> ForwardAsync(HttpRequest received, string path, byte[] body)
    {
        using var request = new HttpRequestMessage(new HttpMethod(received.Method), _target.GetLeftPart(UriPartial.Authority) + path)
        {
            Version = _isGrpc ? HttpVersion.Version20 : HttpVersion.Version11,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = received.ContentType is { } type ? new ByteArrayContent(body) { Headers = { { "Content-Type", type } } } : null,
        };
        return await _http.SendAsync(request);
    }

    private async Task RelaySocketAsync(HttpContext context)
    {
        using var exchange = new ClientWebSocket();
        await exchange.ConnectAsync(new Uri($"ws://{_target.Authority}{context.Request.Path}"), _http, CancellationToken.None);
        using var venue = await context.WebSockets.AcceptWebSocketAsync();
        await Task.WhenAny(RelayFramesAsync(venue, exchange, frame => [frame]), RelayFramesAsync(exchange, venue, Pass));
        context.Abort();
    }

    private byte[][] Pass(byte[] frame)
    {
        Frames.Enqueue(frame);
        return ChangeFor(Encoding.Latin1.GetString(frame)) is { } change ? [change.Of(frame), frame] : [frame];
    }

    private Change? ChangeFor(string text) => _change is { } change && text.Contains(change.Words, StringComparison.Ordinal) ? change : null;

    private sealed record Change(string Words, Func<byte[], byte[]> Mutate)
    {
        private readonly Lock _gate = new();

        public byte[]? Mutant { get; private set; }

        public byte[] Of(byte[] valid)
        {
            lock (_gate)
            {
                return Mutant ??= Mutate(valid);
            }
        }
    }
}
