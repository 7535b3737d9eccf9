using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace TradingConnectors.Hosting;

/// <summary>Puts strategies into a generic host.</summary>
public static class StrategyServices
{
    /// <summary>Runs a strategy on the host's only connector.</summary>
    /// <inheritdoc cref="AddStrategy{TStrategy}(IServiceCollection, Func{IServiceProvider, TStrategy}, Action{HostedStrategyOptions})"/>
    public static IServiceCollection AddStrategy<TStrategy>(this IServiceCollection services, Func<IServiceProvider, TStrategy> create)
        where TStrategy : Strategy => services.AddStrategy(create, _ => { });

    /// <summary>
    /// Runs a strategy as a hosted service, which starts after the connectors and stops before them. If its start fails, so does the host's.
    /// A later failure stops the host, as any background service's does, and the host's stop then throws it. The host also stops once all its
    /// strategies have stopped themselves. The health check <c>strategies</c> reports on them, and the strategy resolves by its type.
    /// </summary>
    public static IServiceCollection AddStrategy<TStrategy>(this IServiceCollection services, Func<IServiceProvider, TStrategy> create, Action<HostedStrategyOptions> configure)
        where TStrategy : Strategy
    {
        ArgumentNullException.ThrowIfNull(services);
        ArgumentNullException.ThrowIfNull(create);
        ArgumentNullException.ThrowIfNull(configure);
        if (!services.Any(service => service.ServiceType == typeof(StrategySet)))
        {
            services.AddSingleton(provider => new StrategySet(provider.GetRequiredService<IHostApplicationLifetime>()));
            services.AddHealthChecks().AddCheck<StrategyHealthCheck>("strategies", tags: ["ready"]);
        }

        // The key keeps two strategies of one class apart.
        var key = new object();
        services.AddKeyedSingleton(key, (provider, _) => create(provider));
        services.AddSingleton(provider => provider.GetRequiredKeyedService<TStrategy>(key));
        services.AddSingleton<IHostedService>(provider => Host(provider.GetRequiredKeyedService<TStrategy>(key), configure, provider));
        return services;
    }

    private static HostedStrategy Host(Strategy strategy, Action<HostedStrategyOptions> configure, IServiceProvider provider)
    {
        var options = new HostedStrategyOptions { LoggerFactory = provider.GetRequiredService<ILoggerFactory>() };
        configure(options);
        var all = provider.GetService<ConnectorSet>() ?? throw new InvalidOperationException("A strategy needs connectors: call AddConnectors too.");
        if (options.Connectors is not { Count: > 0 } && all.All.Count > 1)
        {
            throw new InvalidOperationException($"The host has several connectors, so name those of {strategy.GetType().Name} in HostedStrategyOptions.Connectors.");
        }

        List<Connector> connectors = options.Connectors is { Count: > 0 } ? [.. options.Connectors.Select(all.Named)] : [all.Single()];
        var failureStopsHost = provider.GetRequiredService<IOptions<HostOptions>>().Value.BackgroundServiceExceptionBehavior == BackgroundServiceExceptionBehavior.StopHost;
        return new HostedStrategy(strategy, new StrategyRunner(strategy, connectors, options), provider.GetRequiredService<StrategySet>(), failureStopsHost);
    }
}
