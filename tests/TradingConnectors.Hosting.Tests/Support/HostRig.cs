using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Local;
using TradingConnectors.Nats;
using TradingConnectors.Sqlite;
using TradingConnectors.Testing;
using TradingConnectors.ZeroMq;

namespace TradingConnectors.Hosting.Tests;

/// <summary>A real host that offers every part, and a local exchange behind the key <c>Local</c>.</summary>
internal sealed class HostRig : IAsyncDisposable
{
    private IHost? _host;

    /// <param name="json">What goes under <c>Connectors</c>, with single quotes for double ones.</param>
    /// <param name="overrides">Settings from a later source, as <c>path=value</c>.</param>
    public HostRig(string json, params string[] overrides)
    {
        Builder.Configuration.AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes($"{{ 'Connectors': {{ {json} }} }}".Replace('\'', '"'))));
        Builder.Configuration.AddCommandLine(overrides);
        Builder.Logging.SetMinimumLevel(LogLevel.Trace).AddProvider(Log);
        Builder.ConfigureContainer(new DefaultServiceProviderFactory(new ServiceProviderOptions { ValidateOnBuild = true, ValidateScopes = true }));
        Builder.Services.AddSingleton(Exchange);
        Parts = Builder.Services.AddConnectors(Builder.Configuration.GetSection("Connectors"))
            .AddVenue<LocalOptions>("Local", (options, services) => Venue = new FaultyVenue(services.GetRequiredService<LocalExchange>().Venue(options.Account)))
            .AddVenue<DydxOptions>("Dydx", options => new DydxVenue(RequireLoopback(options, options.GrpcUrl, options.IndexerUrl)))
            .AddVenue<HyperliquidOptions>("Hyperliquid", options => new HyperliquidVenue(RequireLoopback(options, options.Url)))
            .AddJournal<SqliteJournalOptions>("Sqlite", (path, options) => new SqliteJournal(path, options))
            .AddPublisher<ZeroMqPublisherOptions>("ZeroMq", ZeroMqPublisher.RunAsync)
            .AddPublisher<NatsPublisherOptions>("Nats", NatsPublisher.RunAsync);
    }

    public HostApplicationBuilder Builder { get; } = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);

    public ConnectorsBuilder Parts { get; }

    public LocalExchange Exchange { get; } = new(new LocalExchangeOptions { BlockInterval = TimeSpan.FromMilliseconds(50) });

    public LogRecorder Log { get; } = new();

    /// <summary>The last local venue that was made.</summary>
    public FaultyVenue Venue { get; private set; } = null!;

    public IHost Host => _host ??= Builder.Build();

    public Connector Connector => Host.Services.GetRequiredService<Connector>();

    public Connector Named(string key) => Host.Services.GetRequiredKeyedService<Connector>(key);

    public Task StartAsync() => Host.StartAsync(Waiting.Token);

    public Task StopAsync() => Host.StopAsync(Waiting.Token).InTimeAsync();

    public async ValueTask DisposeAsync()
    {
        await ((_host as IAsyncDisposable)?.DisposeAsync() ?? ValueTask.CompletedTask);
        await Exchange.DisposeAsync();
    }

    // A check that wrongly lets a start through must not reach a venue's default, which is a real host.
    private static T RequireLoopback<T>(T options, params Uri?[] urls)
    {
        Assert.All(urls, url => Assert.True(url?.IsLoopback));
        return options;
    }

    internal sealed class LocalOptions
    {
        public string Account { get; set; } = "alice";
    }
}
