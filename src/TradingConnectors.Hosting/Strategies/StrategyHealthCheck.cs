using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace TradingConnectors.Hosting;

/// <summary>Unhealthy while a strategy has failed or not started, degraded once one has stopped. Its data has each strategy's status text.</summary>
internal sealed class StrategyHealthCheck(IEnumerable<IHostedService> services) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
    {
        var data = new Dictionary<string, object>();
        var sentences = new List<string>();
        var worst = HealthStatus.Healthy;
        foreach (var strategy in services.OfType<HostedStrategy>())
        {
            var (status, text) = strategy switch
            {
                { Failure: { } failure } => (HealthStatus.Unhealthy, $"failed: {failure.Message.TrimEnd('.')}"),
                { HasStopped: true } => (HealthStatus.Degraded, "stopped"),
                { HasStarted: false } => (HealthStatus.Unhealthy, "not started"),
                _ => (HealthStatus.Healthy, "running"),
            };
            data[strategy.Name] = strategy.Status;
            sentences.Add($"{strategy.Name}: {text}.");
            worst = status < worst ? status : worst;
        }

        return Task.FromResult(new HealthCheckResult(worst, string.Join(' ', sentences), data: data));
    }
}
