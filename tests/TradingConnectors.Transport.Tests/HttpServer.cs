using System.Collections.Concurrent;
using System.Net;
using System.Threading.Channels;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace TradingConnectors.Transport.Tests;

/// <summary>An HTTP server that answers with the id of the connection. A path says how far the answer gets before it is held.</summary>
internal sealed class HttpServer : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly Channel<TaskCompletionSource> _held = Channel.CreateUnbounded<TaskCompletionSource>();

    public HttpServer(int version)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        var protocol = version == 2 ? HttpProtocols.Http2 : HttpProtocols.Http1;
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, endpoint => endpoint.Protocols = protocol));
        _app = builder.Build();
        _app.Run(ServeAsync);
        _app.StartAsync().GetAwaiter().GetResult();
        Url = new Uri(_app.Urls.Single());
    }

    public Uri Url { get; }

    public ConcurrentQueue<string> UserAgents { get; } = new();

    /// <summary>Waits until a request is being held. Completing the result lets it go on.</summary>
    public Task<TaskCompletionSource> NextHeldAsync() => _held.Reader.NextAsync();

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(new CancellationToken(canceled: true));
        await _app.DisposeAsync();
    }

    private async Task ServeAsync(HttpContext context)
    {
        UserAgents.Enqueue(context.Request.Headers.UserAgent.ToString());
        var path = context.Request.Path.Value;
        if (path is "/hold-body" or "/break")
        {
            await context.Response.Body.FlushAsync();
        }

        if (path is "/hold" or "/hold-body")
        {
            var release = new TaskCompletionSource();
            _held.Writer.TryWrite(release);
            await release.Task.WaitAsync(context.RequestAborted);
        }

        if (path is "/break")
        {
            context.Abort();
            return;
        }

        await context.Response.WriteAsync(context.Connection.Id);
    }
}
