using System.Collections.Concurrent;
using System.Net;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using TradingConnectors.Sandbox;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>Stands between a venue and a sandbox on loopback, and loses, delays and repeats requests, replies and frames.</summary>
internal sealed class FaultyProxy : IAsyncDisposable
{
    private const int LongestDelayMilliseconds = 20_000;

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly HyperliquidSandbox _exchange;
    private readonly TimeProvider _time;
    private readonly Random _random;
    private readonly WebApplication _app;
    private int _busy;

    public FaultyProxy(HyperliquidSandbox exchange, TimeProvider time, int seed)
    {
        (_exchange, _time, _random) = (exchange, time, new Random(seed));
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        _app = builder.Build();
        _app.UseWebSockets().Run(context => context.WebSockets.IsWebSocketRequest ? RelaySocketAsync(context) : RelayRequestAsync(context));
    }

    private enum Fault
    {
        LoseRequest,
        LoseReply,
        DelayRequest,
        DelayReply,
        Repeat,
    }

    public Uri Url => new(_app.Urls.Single());

    /// <summary>The part of the requests that meet a fault. A tenth as many frames do.</summary>
    public double FaultRate { get; set; }

    /// <summary>Whether a request is with the exchange, so that moving the clock would make it late.</summary>
    public bool IsBusy => Volatile.Read(ref _busy) > 0;

    /// <summary>The type of every query and action that reached the exchange over HTTP.</summary>
    public ConcurrentQueue<string> Requests { get; } = new();

    public Task StartAsync() => _app.StartAsync();

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(new CancellationToken(canceled: true));
        await _app.DisposeAsync();
        _http.Dispose();
    }

    private static async Task<byte[]> ReadFrameAsync(WebSocket socket)
    {
        using var frame = new MemoryStream();
        var buffer = new byte[8192];
        WebSocketReceiveResult part;
        do
        {
            part = await socket.ReceiveAsync(buffer, CancellationToken.None);
            frame.Write(buffer, 0, part.Count);
        }
        while (!part.EndOfMessage);
        return frame.ToArray();
    }

    private (Fault? Fault, TimeSpan Delay) Draw(double rate)
    {
        lock (_random)
        {
            return (_random.NextDouble() < rate ? (Fault)_random.Next(5) : null, TimeSpan.FromMilliseconds(_random.Next(LongestDelayMilliseconds)));
        }
    }

    private async Task RelayRequestAsync(HttpContext context)
    {
        using var reader = new StreamReader(context.Request.Body);
        var (path, body) = (context.Request.Path.Value!, await reader.ReadToEndAsync());
        var (fault, delay) = Draw(FaultRate);
        await Task.Delay(fault == Fault.DelayRequest ? delay : TimeSpan.Zero, _time);
        var reply = (Status: HttpStatusCode.BadGateway, Text: "");
        for (var copies = fault switch { Fault.LoseRequest => 0, Fault.Repeat => 2, _ => 1 }; copies > 0; copies--)
        {
            reply = await ForwardAsync(path, body);
        }

        await Task.Delay(fault == Fault.DelayReply ? delay : TimeSpan.Zero, _time);
        if (fault == Fault.LoseReply)
        {
            context.Abort();
            return;
        }

        context.Response.StatusCode = (int)reply.Status;
        await context.Response.WriteAsync(reply.Text);
    }

    private async Task<(HttpStatusCode, string)> ForwardAsync(string path, string body)
    {
        Interlocked.Increment(ref _busy);
        try
        {
            var request = JsonElement.Parse(body);
            Requests.Enqueue(request.Field("type").Text() ?? request.Field("action").Field("type").Text()!);
            using var content = new StringContent(body, Encoding.UTF8, "application/json");
            using var response = await _http.PostAsync(new Uri(_exchange.Url, path), content);
            return (response.StatusCode, await response.Content.ReadAsStringAsync());
        }
        finally
        {
            Interlocked.Decrement(ref _busy);
        }
    }

    private async Task RelaySocketAsync(HttpContext context)
    {
        using var exchange = new ClientWebSocket();
        await exchange.ConnectAsync(_exchange.WebSocketUrl, _http, CancellationToken.None);
        using var venue = await context.WebSockets.AcceptWebSocketAsync();
        await Task.WhenAny(RelayFramesAsync(venue, exchange), RelayFramesAsync(exchange, venue));
        context.Abort();
    }

    /// <summary>A frame can be lost alone, or with its connection. One that is delayed holds up the rest.</summary>
    private async Task RelayFramesAsync(WebSocket from, WebSocket to)
    {
        while (await ReadFrameAsync(from) is { Length: > 0 } frame && Draw(FaultRate / 10) is { Fault: not Fault.LoseReply } drawn)
        {
            await Task.Delay(drawn.Fault == Fault.DelayRequest ? drawn.Delay / 2 : TimeSpan.Zero, _time);
            for (var copies = drawn.Fault switch { Fault.LoseRequest => 0, Fault.Repeat => 2, _ => 1 }; copies > 0; copies--)
            {
                await to.SendAsync(frame, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
            }
        }
    }
}
