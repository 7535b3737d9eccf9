using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace TradingConnectors.Sandbox;

/// <summary>Kestrel as a guest in someone else's process: it reads no settings, logs nothing and leaves the signals alone.</summary>
internal static class LoopbackHost
{
    public static WebApplication Build(int port)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory, EnvironmentName = Environments.Production });
        builder.Services.AddRoutingCore();
        builder.Services.AddSingleton<IHostLifetime, GuestLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = ServerLimits.MessageBytes;
            kestrel.Limits.MaxConcurrentConnections = ServerLimits.Connections;
            kestrel.Listen(IPAddress.Loopback, port);
        });
        var host = builder.Build();

        // Protocol-level pings would keep alive a connection that an exchange lets fall silent.
        host.UseWebSockets(new() { KeepAliveInterval = TimeSpan.Zero });
        return host;
    }

    public static async Task StartAsync(WebApplication host, int port, CancellationToken cancellationToken)
    {
        try
        {
            await host.StartAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            await host.DisposeAsync().ConfigureAwait(false);
            if (exception is not (IOException or SocketException))
            {
                throw;
            }

            var cause = exception.InnerException is AddressInUseException ? "is already in use" : $"cannot be used ({exception.Message})";
            throw new IOException($"Port {port} on 127.0.0.1 {cause}. Choose another, or 0 for any free port.", exception);
        }
    }

    public static async Task StopAsync(WebApplication host)
    {
        // A cancelled token has Kestrel cut the connections, where it would otherwise wait for them.
        await host.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await host.DisposeAsync().ConfigureAwait(false);
    }

    private sealed class GuestLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
