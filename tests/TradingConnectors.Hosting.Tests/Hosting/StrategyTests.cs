using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using static TradingConnectors.Hosting.Tests.Waiting;

namespace TradingConnectors.Hosting.Tests;

public sealed class StrategyTests
{
    private const string One = "'a': { 'Local': {}, 'CancelOnStop': false }";
    private const string Two = One + ", 'b': { 'Local': { 'Account': 'bob' } }";

    [Fact]
    public async Task A_strategy_starts_after_its_named_connectors_and_cancels_its_orders_before_they_stop()
    {
        await using var rig = new HostRig(Two);
        rig.Builder.Services.AddStrategy(_ => new Bidder("ETH-USD"), options => options.Connectors = ["A", "b"]);
        Assert.Equal((HealthStatus.Unhealthy, "Bidder: not started."), await CheckAsync(rig));

        await rig.StartAsync();
        await UntilAsync(() => rig.Exchange.GetOpenOrderIds("alice").Count == 1);
        Assert.Equal((HealthStatus.Healthy, "Bidder: running."), await CheckAsync(rig));
        await rig.StopAsync();

        Assert.Equal("Cancelled on a of 2.", rig.Host.Services.GetRequiredService<Bidder>().Status);
        Assert.Empty(rig.Exchange.GetOpenOrderIds("alice"));
    }

    [Fact]
    public async Task An_unknown_pair_fails_the_hosts_start()
    {
        await using var rig = new HostRig(One);
        rig.Builder.Services.AddStrategy(_ => new Bidder("ETH-EUR"));

        Assert.Contains("ETH-EUR", (await Assert.ThrowsAsync<StrategyException>(rig.StartAsync)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(null, "name those of Bidder")]
    [InlineData("c", "no connector 'c'")]
    public async Task A_connector_that_is_not_named_or_not_there_fails_the_hosts_start(string? name, string cause)
    {
        await using var rig = new HostRig(Two);
        rig.Builder.Services.AddStrategy(_ => new Bidder("ETH-USD"), options => options.Connectors = name is null ? [] : [name]);

        Assert.Contains(cause, (await Assert.ThrowsAsync<InvalidOperationException>(rig.StartAsync)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_failure_stops_the_host_and_is_thrown_by_its_run()
    {
        await using var rig = new HostRig(One);
        rig.Builder.Services.AddStrategy(_ => new Bidder("ETH-USD") { Throws = true });

        Assert.Equal("A mistake.", (await Assert.ThrowsAsync<ArithmeticException>(() => rig.Host.RunAsync(Token).InTimeAsync())).Message);
        await UntilAsync(() => rig.Exchange.GetOpenOrderIds("alice").Count == 0);
    }

    [Fact]
    public async Task A_failure_that_the_host_ignores_shows_in_the_health_check()
    {
        await using var rig = new HostRig(One);
        rig.Builder.Services.Configure<HostOptions>(host => host.BackgroundServiceExceptionBehavior = BackgroundServiceExceptionBehavior.Ignore);
        rig.Builder.Services.AddStrategy(_ => new Bidder("ETH-USD") { Throws = true });
        await rig.StartAsync();

        await UntilAsync(async () => await CheckAsync(rig) == (HealthStatus.Unhealthy, "Bidder: failed: A mistake."));
        Assert.True(rig.Connector.IsReady);
        await rig.StopAsync();
    }

    [Fact]
    public async Task The_host_stops_once_the_last_of_its_strategies_has_stopped_itself()
    {
        await using var rig = new HostRig(One);
        var (first, second) = (new Bidder("ETH-USD"), new Bidder("ETH-USD"));
        rig.Builder.Services.AddStrategy(_ => first, options => options.Name = "first").AddStrategy(_ => second, options => options.Name = "second");
        var stopping = rig.Host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        await rig.StartAsync();
        await UntilAsync(() => rig.Exchange.GetOpenOrderIds("alice").Count == 2);

        first.Quit();
        await UntilAsync(async () => await CheckAsync(rig) == (HealthStatus.Degraded, "first: stopped. second: running."));
        Assert.False(stopping.IsCancellationRequested);
        Assert.Single(rig.Exchange.GetOpenOrderIds("alice"));

        second.Quit();
        await rig.Host.WaitForShutdownAsync(Token).InTimeAsync();
    }

    private static async Task<(HealthStatus, string?)> CheckAsync(HostRig rig)
    {
        var entry = (await rig.Host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync(Token)).Entries["strategies"];
        return (entry.Status, entry.Description);
    }

    private sealed class Bidder(string pair) : Strategy
    {
        public bool Throws { get; init; }

        public void Quit() => Stop();

        protected override void OnStart() => Connector.Buy(pair, 1, 1_000);

        protected override void OnOrderCreated(OrderCreated e) => Status = Throws ? throw new ArithmeticException("A mistake.") : "Bidding.";

        protected override void OnOrderCancelled(OrderCancelled e) => Status = FormattableString.Invariant($"Cancelled on {Source.Name} of {Connectors.Count}.");
    }
}
