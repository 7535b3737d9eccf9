using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace TradingConnectors.Sandbox;

/// <summary>Kestrel as a guest in someone else's process: it reads no settings, logs nothing and leaves the signals alone.</summary>
internal static class LoopbackHost
{
    public static WebApplication Build(int port)
    {
        var host = Configure(port, HttpProtocols.Http1).Build();

        // Protocol-level pings would keep alive a connection that an exchange lets fall silent.
        host.UseWebSockets(new() { KeepAliveInterval = TimeSpan.Zero });
        return host;
    }

    public static WebApplication BuildHttp2(int port, Action<IServiceCollection> addServices)
    {
        var builder = Configure(port, HttpProtocols.Http2);
        addServices(builder.Services);
        return builder.Build();
    }

    /// <summary>Starts the host as one of a server's parts, and returns its address.</summary>
    public static async Task<Uri> StartAsync(WebApplication host, int port, RunningParts parts, CancellationToken cancellationToken)
    {
        parts.Add(() => StopAsync(host));
        try
        {
            await host.StartAsync(cancellationToken).ConfigureAwait(false);
            return new(host.Urls.Single());
        }
        catch (Exception exception) when (exception is IOException or SocketException)
        {
            var cause = exception.InnerException is AddressInUseException ? "is already in use" : $"cannot be used ({exception.Message})";
            throw new IOException($"Port {port} on 127.0.0.1 {cause}. Choose another, or 0 for any free port.", exception);
        }
    }

    private static async Task StopAsync(WebApplication host)
    {
        // A cancelled token has Kestrel cut the connections, where it would otherwise wait for them.
        await host.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await host.DisposeAsync().ConfigureAwait(false);
    }

    private static WebApplicationBuilder Configure(int port, HttpProtocols protocol)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory, EnvironmentName = Environments.Production });
        builder.Services.AddRoutingCore();
        builder.Services.AddSingleton<IHostLifetime, GuestLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = ServerLimits.MessageBytes;
            kestrel.Limits.MaxConcurrentConnections = ServerLimits.Connections;
            kestrel.Listen(IPAddress.Loopback, port, listener => listener.Protocols = protocol);
        });
        return builder;
    }

    private sealed class GuestLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
