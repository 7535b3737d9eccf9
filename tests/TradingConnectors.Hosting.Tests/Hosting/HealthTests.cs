using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using static TradingConnectors.Hosting.Tests.Waiting;

namespace TradingConnectors.Hosting.Tests;

public sealed class HealthTests
{
    [Fact]
    public async Task It_is_healthy_only_between_the_start_and_the_stop()
    {
        await using var rig = new HostRig("'a': { 'Local': {} }, 'b': { 'Local': { 'Account': 'bob' } }");
        Assert.Equal(HealthStatus.Unhealthy, (await CheckAsync(rig)).Status);

        await rig.StartAsync();
        var running = await CheckAsync(rig);
        await rig.StopAsync();

        Assert.Equal((HealthStatus.Healthy, "a: ready. b: ready."), (running.Status, running.Description));
        Assert.True(Assert.IsType<ConnectorHealth>(running.Data["b"]).IsStreamUp);
        Assert.Equal(HealthStatus.Unhealthy, (await CheckAsync(rig)).Status);
    }

    [Fact]
    public async Task One_lost_stream_makes_it_unhealthy()
    {
        await using var sandbox = await SandboxServer.StartAsync();
        await using var rig = new HostRig(
            $"'a': {{ 'Local': {{}} }}, 'b': {{ 'Hyperliquid': {{ 'Url': '{sandbox.Hyperliquid.Url}', 'PrivateKey': '{sandbox.Hyperliquid.Accounts[0].PrivateKey}' }} }}");
        await rig.StartAsync();

        await sandbox.DisposeAsync();

        await UntilReportedAsync(rig, HealthStatus.Unhealthy, "a: ready. b: stream down.");
    }

    [Fact]
    public async Task An_unconfirmed_order_degrades_it_until_it_is_resolved()
    {
        await using var rig = new HostRig("'bot': { 'Local': {}, 'MaxAttempts': 1000 }");
        await rig.StartAsync();
        rig.Venue.LosesRequests = true;

        rig.Connector.Buy("ETH-USD", 0.1m, 2000);

        await UntilReportedAsync(rig, HealthStatus.Degraded, "bot: 1 unconfirmed for up to");
        rig.Venue.LosesRequests = false;
        await UntilReportedAsync(rig, HealthStatus.Healthy, "bot: ready.");
    }

    [Fact]
    public async Task The_kill_switch_and_a_failed_publisher_degrade_it_and_a_full_disk_makes_it_unhealthy()
    {
        await using var rig = new HostRig("'bot': { 'Local': {}, 'Memory': { 'Path': 'unused' }, 'Broken': {} }");
        var journal = new MemoryJournal();
        rig.Parts.AddJournal<object>("Memory", (_, _) => journal).AddPublisher<object>("Broken", (_, _, _) => Task.FromException(new IOException("no route")));
        await rig.StartAsync();

        await rig.Connector.Risk.HaltAsync();
        await UntilReportedAsync(rig, HealthStatus.Degraded, "bot: kill switch at Halted, publisher Broken failed.");
        journal.IsFull = true;
        rig.Connector.Buy("ETH-USD", 0.1m, 2000);

        await UntilReportedAsync(rig, HealthStatus.Unhealthy, "bot: journal cannot be written, kill switch");
        Assert.Contains("no route", rig.Log.Text);
    }

    private static async Task<HealthReportEntry> CheckAsync(HostRig rig) =>
        (await rig.Host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync(Token)).Entries["connectors"];

    private static Task UntilReportedAsync(HostRig rig, HealthStatus status, string words) =>
        UntilAsync(async () => await CheckAsync(rig) is var entry && entry.Status == status && entry.Description!.StartsWith(words, StringComparison.Ordinal));
}
