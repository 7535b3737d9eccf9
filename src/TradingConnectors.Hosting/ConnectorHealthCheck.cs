using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace TradingConnectors.Hosting;

/// <summary>Unhealthy while a connector cannot trade, degraded while one needs a look. It does no I/O.</summary>
internal sealed class ConnectorHealthCheck(ConnectorSet connectors) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
    {
        var data = new Dictionary<string, object>();
        var sentences = new List<string>();
        var status = HealthStatus.Healthy;
        foreach (var hosted in connectors.All)
        {
            var health = hosted.Connector.Health;
            var findings = Findings(health, hosted.FailedPublishers).DefaultIfEmpty((Status: HealthStatus.Healthy, Text: "ready")).ToList();
            data[hosted.Key.ToLowerInvariant()] = health;
            sentences.Add($"{hosted.Connector.Name}: {string.Join(", ", findings.Select(finding => finding.Text))}.");
            status = findings.Select(finding => finding.Status).Append(status).Min();
        }

        return Task.FromResult(new HealthCheckResult(status, string.Join(' ', sentences), data: data));
    }

    private static IEnumerable<(HealthStatus Status, string Text)> Findings(ConnectorHealth health, IEnumerable<string> failedPublishers)
    {
        if (!health.IsReady)
        {
            yield return (HealthStatus.Unhealthy, health.IsStreamUp ? "catching up" : "stream down");
        }

        if (health.IsJournalFailing)
        {
            yield return (HealthStatus.Unhealthy, "journal cannot be written");
        }

        if (health.UnconfirmedOrderCount > 0)
        {
            yield return (HealthStatus.Degraded, FormattableString.Invariant($"{health.UnconfirmedOrderCount} unconfirmed for up to {health.OldestUnconfirmedAge.TotalSeconds:0} s"));
        }

        if (health.MissingFillsOrderCount > 0)
        {
            yield return (HealthStatus.Degraded, FormattableString.Invariant($"{health.MissingFillsOrderCount} with fills missing"));
        }

        // While the stream is down, every feed is.
        foreach (var feed in health.IsStreamUp ? health.StaleFeeds : [])
        {
            yield return (HealthStatus.Degraded, $"nothing fresh for {feed}");
        }

        foreach (var pair in health.HeldBackPairs)
        {
            yield return (HealthStatus.Degraded, $"{pair} held back");
        }

        if (health.Mode != TradingMode.Active)
        {
            yield return (HealthStatus.Degraded, $"kill switch at {health.Mode}");
        }

        foreach (var publisher in failedPublishers)
        {
            yield return (HealthStatus.Degraded, $"publisher {publisher} failed");
        }
    }
}
