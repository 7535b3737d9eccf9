using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using TradingConnectors.Testing;
using static TradingConnectors.Hosting.Tests.Waiting;

namespace TradingConnectors.Hosting.Tests;

public sealed class LifetimeTests
{
    private const string OneBot = "'bot': { 'Local': {} }";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_service_can_trade_from_its_start_to_its_stop_and_its_listener_sees_every_event(bool isConcurrent)
    {
        await using var rig = new HostRig(OneBot);
        rig.Builder.Services.Configure<HostOptions>(host => host.ServicesStartConcurrently = host.ServicesStopConcurrently = isConcurrent);
        rig.Builder.Services.AddSingleton<Trader>().Insert(0, ServiceDescriptor.Singleton<IHostedService>(services => services.GetRequiredService<Trader>()));

        await rig.StartAsync();
        await rig.StopAsync();

        var seen = rig.Host.Services.GetRequiredService<Trader>().Seen;
        Assert.Equal(1, seen.First().Sequence);
        Assert.Equal([typeof(OrderCreated), typeof(OrderCreated), typeof(OrderCancelled), typeof(OrderCancelled)], seen.OfType<OrderEvent>().Select(e => e.GetType()));
        Assert.Empty(rig.Exchange.GetOpenOrderIds("alice"));
    }

    [Fact]
    public async Task A_service_that_stops_its_connector_reads_the_stream_to_its_end()
    {
        await using var rig = new HostRig(OneBot);
        rig.Builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = Timeout.InfiniteTimeSpan);
        rig.Builder.Services.AddHostedService<Reader>();
        var reader = rig.Host.Services.GetServices<IHostedService>().OfType<Reader>().Single();
        await rig.StartAsync();
        await RestAsync(rig.Connector);
        await UntilAsync(() => !reader.Seen.IsEmpty);

        await rig.StopAsync();

        Assert.Equal(1, reader.Seen.First().Sequence);
        Assert.IsType<OrderCancelled>(reader.Seen.OfType<OrderEvent>().Last());
    }

    [Fact]
    public async Task Orders_are_cancelled_even_when_a_service_has_used_up_the_shutdown_timeout()
    {
        await using var rig = new HostRig(OneBot);
        rig.Builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromMilliseconds(1));
        rig.Builder.Services.AddHostedService<Stubborn>();
        await rig.StartAsync();
        var id = await RestAsync(rig.Connector);

        await rig.StopAsync();

        Assert.Equal(OrderState.Cancelled, rig.Connector.GetOrder(id)!.State);
    }

    [Fact]
    public async Task Orders_are_cancelled_while_a_service_hangs_in_its_stop_and_ignores_the_token()
    {
        await using var rig = new HostRig(OneBot);
        var release = new TaskCompletionSource();
        rig.Builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromMilliseconds(1));
        rig.Builder.Services.AddHostedService(_ => new Deaf(release.Task));
        await rig.StartAsync();
        var id = await RestAsync(rig.Connector);

        var stopping = rig.StopAsync();

        Assert.Equal(OrderState.Cancelled, (await rig.Connector.EndOfAsync(id)).State);
        release.SetResult();
        await stopping;
    }

    [Fact]
    public async Task Orders_are_cancelled_while_a_service_hangs_before_the_host_has_reached_the_connectors()
    {
        await using var rig = new HostRig(OneBot);
        var release = new TaskCompletionSource();
        rig.Builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromMilliseconds(1));
        rig.Builder.Services.AddHostedService(_ => new DeafWhileStopping(release.Task));
        await rig.StartAsync();
        var id = await RestAsync(rig.Connector);

        rig.Host.Services.GetRequiredService<IHostApplicationLifetime>().StopApplication();
        var stopping = rig.StopAsync();

        Assert.Equal(OrderState.Cancelled, (await rig.Connector.EndOfAsync(id)).State);
        release.SetResult();
        await stopping;
    }

    [Fact]
    public async Task An_order_that_is_left_is_named_in_the_log()
    {
        await using var rig = new HostRig(OneBot, "Connectors:bot:CancelOnStop=false");
        await rig.StartAsync();
        var id = await RestAsync(rig.Connector);

        await rig.StopAsync();

        Assert.Contains($"Warning: Order {id} ({rig.Exchange.GetOpenOrderIds("alice")[0]}) of bot may still be live", rig.Log.Text);
    }

    [Fact]
    public async Task A_connector_that_cannot_start_fails_the_host_and_stops_the_others()
    {
        await using var rig = new HostRig("'a': { 'Local': {} }, 'b': { 'Local': { 'Account': 'bob' }, 'TradingPairs': ['NONE-USD'] }");

        var error = await Assert.ThrowsAsync<ConnectorException>(rig.StartAsync);

        Assert.Contains("NONE-USD", error.Message);
        Assert.False(rig.Named("a").IsReady);
    }

    [Fact]
    public async Task A_publisher_from_the_configuration_delivers_the_first_event_and_the_last()
    {
        using var folder = new TemporaryFolder();
        using var broker = new Broker();
        await broker.StartAsync();
        await using var rig = new HostRig(
            "'bot': { 'Local': {}, 'Nats': { 'DrainTimeout': '00:01:00' } }", $"Connectors:bot:Sqlite:Path={folder.PathOf("bot.db")}", $"Connectors:bot:Nats:Url={broker.Url}");
        await using var events = rig.Connector.Subscribe();
        await rig.StartAsync();
        await RestAsync(rig.Connector);

        await rig.StopAsync();

        var delivered = (await broker.ReadAsync()).ConvertAll(message => message.Json);
        Assert.Equal(await events.Select(e => e.ToJson()).ToListAsync(Token), delivered);
        Assert.Contains(delivered, json => json.Contains("ORDER_CANCELLED", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_publisher_that_never_ends_does_not_keep_the_host_from_stopping()
    {
        await using var rig = new HostRig("'bot': { 'Local': {}, 'Stuck': {}, 'StopTimeout': '00:00:00.05' }");
        var given = CancellationToken.None;
        rig.Parts.AddPublisher<object>("Stuck", (_, _, token) => Task.Delay(Timeout.Infinite, given = token));
        await rig.StartAsync();

        await rig.StopAsync();

        Assert.True(given.IsCancellationRequested);
    }

    private static async Task<ClientOrderId> RestAsync(Connector connector)
    {
        var id = connector.Buy("ETH-USD", 0.1m, 2000);
        await UntilAsync(() => connector.GetOrder(id)!.State == OrderState.Open);
        return id;
    }

    private sealed class DeafWhileStopping(Task release) : IHostedLifecycleService
    {
        public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StoppingAsync(CancellationToken cancellationToken) => release;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }

    private sealed class Trader : ConnectorListener, IHostedService
    {
        private readonly Connector _connector;

        public Trader(Connector connector)
        {
            _connector = connector;
            connector.AddListener(this);
        }

        public ConcurrentQueue<ConnectorEvent> Seen { get; } = new();

        public Task StartAsync(CancellationToken cancellationToken) => RestAsync(_connector);

        public Task StopAsync(CancellationToken cancellationToken) => RestAsync(_connector);

        protected override void OnEvent(ConnectorEvent e) => Seen.Enqueue(e);
    }

    private sealed class Reader([FromKeyedServices("bot")] Connector connector) : BackgroundService
    {
        private readonly EventSubscription _events = connector.Subscribe();

        public ConcurrentQueue<ConnectorEvent> Seen { get; } = new();

        protected override async Task ExecuteAsync(CancellationToken stoppingToken)
        {
            using var stop = stoppingToken.Register(() => connector.StopAsync());
            await foreach (var next in _events)
            {
                Seen.Enqueue(next);
            }
        }
    }

    private sealed class Deaf(Task stop) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => stop;
    }

    private sealed class Stubborn : BackgroundService
    {
        public override Task StopAsync(CancellationToken cancellationToken) =>
            Task.Delay(Timeout.Infinite, cancellationToken).ContinueWith(_ => { }, TaskScheduler.Default);

        protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.CompletedTask;
    }
}
