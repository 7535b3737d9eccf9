using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace TradingConnectors.Hosting;

/// <summary>
/// Starts the connectors before any service's <c>StartAsync</c> and stops them after every <c>StopAsync</c>, in whatever
/// order they were registered. The host constructs all its services first, so a constructor subscribes in time.
/// </summary>
internal sealed class ConnectorLifetime(ConnectorSet connectors, IHostApplicationLifetime application, HostOptions host, ILogger logger) : IHostedLifecycleService
{
    private readonly Lazy<Task> _stop = new(() => Task.WhenAll(connectors.All.Select(each => StopAsync(each, logger))));

    public async Task StartingAsync(CancellationToken cancellationToken)
    {
        application.ApplicationStopping.Register(() => _ = StopWhenOverdueAsync());
        try
        {
            foreach (var each in connectors.All)
            {
                each.StartPublishers(logger);
            }

            await Task.WhenAll(connectors.All.Select(each => each.Connector.StartAsync(cancellationToken))).ConfigureAwait(false);
        }
        catch
        {
            await connectors.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    // The host's token is ignored. Its ShutdownTimeout may have been used up by other services, and orders must still be cancelled.
    public Task StoppedAsync(CancellationToken cancellationToken) => _stop.Value;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // The host waits for ever for a service that ignores this token, and would never get to StoppedAsync.
    public Task StoppingAsync(CancellationToken cancellationToken)
    {
        cancellationToken.Register(() => _ = _stop.Value);
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static async Task StopAsync(HostedConnector hosted, ILogger logger)
    {
        foreach (var order in await hosted.Connector.StopAsync().ConfigureAwait(false))
        {
            logger.OrderLeft(order.ClientOrderId, order.ExchangeOrderId, hosted.Connector.Name);
        }

        await hosted.DisposeAsync().ConfigureAwait(false);
    }

    // A service that hangs in its own StoppingAsync keeps the host from ever calling ours.
    private async Task StopWhenOverdueAsync()
    {
        await Task.Delay(host.ShutdownTimeout, application.ApplicationStopped).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _ = _stop.Value;
    }
}
