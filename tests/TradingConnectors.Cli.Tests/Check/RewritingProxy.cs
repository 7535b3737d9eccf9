using System.Collections.Concurrent;
using System.Net;
using System.Net.WebSockets;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Cli.Tests;

/// <summary>
/// Stands on loopback before all of a sandbox's endpoints, and names itself in the sandbox's description. A rule applies to the
/// requests that have its words in their address or body. Bytes are handled as Latin-1 text, so that gRPC's survive.
/// </summary>
internal sealed class RewritingProxy : IAsyncDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly ConcurrentQueue<(string Words, Func<string, Func<Task<Reply>>, Task<Reply>> Handle)> _rules = new();
    private readonly ConcurrentQueue<(string Words, Func<string, string?> Change)> _frameRules = new();
    private readonly SandboxServer _sandbox;
    private readonly WebApplication _app;
    private readonly WebApplication _grpc;

    public RewritingProxy(SandboxServer sandbox)
    {
        _sandbox = sandbox;
        _app = Listen(HttpProtocols.Http1);
        _grpc = Listen(HttpProtocols.Http2);
        Rewrite("/sandbox/info", info => info.Replace($"{sandbox.Url.Authority}", Url.Authority).Replace(sandbox.Dydx.GrpcUrl.Authority, GrpcUrl.Authority));
    }

    public Uri Url => new(_app.Urls.Single());

    public Uri GrpcUrl => new(_grpc.Urls.Single());

    /// <summary>Each request's address and body, and each message that a client sent on a socket.</summary>
    public ConcurrentQueue<string> Sent { get; } = new();

    public ConcurrentQueue<string> UserAgents { get; } = new();

    /// <summary>Handles requests, given their text and a way to pass them on. The newest rule that applies wins.</summary>
    public void Handle(string words, Func<string, Func<Task<Reply>>, Task<Reply>> handle) => _rules.Enqueue((words, handle));

    public void Answer(string words, int status, string body) => Handle(words, (_, _) => Task.FromResult(new Reply(status, body)));

    public void Rewrite(string words, Func<string, string> change) => Handle(words, async (_, forward) =>
    {
        var reply = await forward();
        return reply with { Body = change(reply.Body) };
    });

    /// <summary>Changes the sandbox's frames that have the words. Null drops one.</summary>
    public void RewriteFrames(string words, Func<string, string?> change) => _frameRules.Enqueue((words, change));

    public async ValueTask DisposeAsync()
    {
        foreach (var app in new[] { _app, _grpc })
        {
            await app.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await app.DisposeAsync();
        }

        _http.Dispose();
    }

    private static async Task RelayFramesAsync(WebSocket from, WebSocket to, Func<string, string?> change)
    {
        var frame = new StringBuilder();
        var buffer = new byte[8192];
        while (await from.ReceiveAsync(buffer, CancellationToken.None) is { MessageType: not WebSocketMessageType.Close } part)
        {
            frame.Append(Encoding.Latin1.GetString(buffer, 0, part.Count));
            if (!part.EndOfMessage)
            {
                continue;
            }

            if (change(frame.ToString()) is { } text)
            {
                await to.SendAsync(Encoding.Latin1.GetBytes(text), WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
            }

            frame.Clear();
        }
    }

    private WebApplication Listen(HttpProtocols protocol)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, listener => listener.Protocols = protocol));
        var app = builder.Build();
        app.UseWebSockets().Run(context =>
        {
            UserAgents.Enqueue(context.Request.Headers.UserAgent.ToString());
            return context.WebSockets.IsWebSocketRequest ? RelaySocketAsync(context) : RelayRequestAsync(context, isGrpc: protocol == HttpProtocols.Http2);
        });
        app.StartAsync().GetAwaiter().GetResult();
        return app;
    }

    private async Task RelayRequestAsync(HttpContext context, bool isGrpc)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        var text = $"{context.Request.Path}{context.Request.QueryString} {Encoding.Latin1.GetString(body.ToArray())}";
        Sent.Enqueue(text);
        var handle = _rules.LastOrDefault(rule => text.Contains(rule.Words, StringComparison.Ordinal)).Handle ?? ((_, forward) => forward());
        var reply = await handle(text, () => ForwardAsync(context.Request, body.ToArray(), isGrpc));

        context.Response.StatusCode = reply.Status;
        context.Response.ContentType = isGrpc ? "application/grpc" : "application/json";
        foreach (var (name, value) in reply.Headers)
        {
            if (isGrpc)
            {
                context.Response.AppendTrailer(name, value);
            }
            else
            {
                context.Response.Headers[name] = value;
            }
        }

        await context.Response.Body.WriteAsync(Encoding.Latin1.GetBytes(reply.Body));
    }

    private async Task<Reply> ForwardAsync(HttpRequest received, byte[] body, bool isGrpc)
    {
        var target = isGrpc ? _sandbox.Dydx.GrpcUrl : _sandbox.Url;
        using var request = new HttpRequestMessage(new HttpMethod(received.Method), $"http://{target.Authority}{received.Path}{received.QueryString}")
        {
            Version = isGrpc ? HttpVersion.Version20 : HttpVersion.Version11,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = received.ContentType is { } type ? new ByteArrayContent(body) { Headers = { { "Content-Type", type } } } : null,
        };
        using var response = await _http.SendAsync(request);
        return new Reply((int)response.StatusCode, Encoding.Latin1.GetString(await response.Content.ReadAsByteArrayAsync()))
        {
            Headers = response.Headers.Concat(response.TrailingHeaders)
                .Where(header => header.Key.StartsWith(isGrpc ? "grpc-" : "RateLimit-", StringComparison.OrdinalIgnoreCase))
                .ToDictionary(header => header.Key, header => header.Value.First()),
        };
    }

    private async Task RelaySocketAsync(HttpContext context)
    {
        using var exchange = new ClientWebSocket();
        await exchange.ConnectAsync(new Uri($"ws://{_sandbox.Url.Authority}{context.Request.Path}"), _http, CancellationToken.None);
        using var client = await context.WebSockets.AcceptWebSocketAsync();
        await Task.WhenAny(RelayFramesAsync(client, exchange, Record), RelayFramesAsync(exchange, client, Change));
        context.Abort();

        string Record(string message)
        {
            Sent.Enqueue(message);
            return message;
        }

        string? Change(string frame) => _frameRules.LastOrDefault(rule => frame.Contains(rule.Words, StringComparison.Ordinal)).Change is { } change ? change(frame) : frame;
    }

    internal sealed record Reply(int Status, string Body)
    {
        public Dictionary<string, string> Headers { get; init; } = [];
    }
}
