using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace TradingConnectors.Hosting;

/// <summary>Puts connectors into a generic host.</summary>
public static class ConnectorServices
{
    /// <summary>
    /// Registers a <see cref="Connector"/> for each child of the section, keyed by its name in any letter case. A single one
    /// also resolves without a key. They start before the host's services and stop after them, and the health check
    /// <c>connectors</c> reports on them. Settings that are wrong or unknown fail the host's start.
    /// </summary>
    /// <returns>Where to name the venues, journals and publishers that the configuration may use.</returns>
    /// <exception cref="InvalidOperationException">It was called before.</exception>
    public static ConnectorsBuilder AddConnectors(this IServiceCollection services, IConfigurationSection section)
    {
        ArgumentNullException.ThrowIfNull(services);
        ArgumentNullException.ThrowIfNull(section);
        if (services.Any(service => service.ServiceType == typeof(ConnectorSet)))
        {
            throw new InvalidOperationException("AddConnectors was called before: put every connector under one section.");
        }

        var parts = new Parts();
        services.AddLogging();
        services.AddSingleton(provider => new ConnectorSet(section, parts, provider));
        services.AddSingleton(provider => provider.GetRequiredService<ConnectorSet>().Single());
        services.AddKeyedSingleton(KeyedService.AnyKey, (provider, name) => provider.GetRequiredService<ConnectorSet>().Named(name));
        services.AddHostedService(provider => new ConnectorLifetime(
            provider.GetRequiredService<ConnectorSet>(),
            provider.GetRequiredService<IHostApplicationLifetime>(),
            provider.GetRequiredService<IOptions<HostOptions>>().Value,
            provider.GetRequiredService<ILogger<ConnectorLifetime>>()));
        services.AddHealthChecks().AddCheck<ConnectorHealthCheck>("connectors", tags: ["ready"]);
        return new ConnectorsBuilder(parts);
    }
}
