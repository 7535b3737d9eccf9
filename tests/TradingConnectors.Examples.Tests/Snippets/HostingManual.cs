using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using TradingConnectors;
using TradingConnectors.Dydx;
using TradingConnectors.Hosting;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Local;
using TradingConnectors.Nats;
using TradingConnectors.Sqlite;
using TradingConnectors.ZeroMq;

namespace Snippets;

internal static class HostingManual
{
    public static async Task RunAsync(string[] args)
    {
        var builder = Host.CreateApplicationBuilder(args);
        builder.Services.AddConnectors(builder.Configuration.GetSection("Connectors"))
            .AddVenue<DydxOptions>("Dydx", options => new DydxVenue(options))
            .AddVenue<HyperliquidOptions>("Hyperliquid", options => new HyperliquidVenue(options))
            .AddJournal<SqliteJournalOptions>("Sqlite", (path, options) => new SqliteJournal(path, options));
        builder.Services.AddHostedService<FillPrinter>();
        await builder.Build().RunAsync();
    }

    public static void Extend(ConnectorsBuilder connectors)
    {
        connectors.AddVenue<object>("Local", (_, services) => services.GetRequiredService<LocalExchange>().Venue("alice"));

        connectors
            .AddPublisher<NatsPublisherOptions>("Nats", NatsPublisher.RunAsync)
            .AddPublisher<ZeroMqPublisherOptions>("ZeroMq", ZeroMqPublisher.RunAsync);
    }
}

internal sealed class FillPrinter([FromKeyedServices("maker")] Connector connector) : BackgroundService
{
    private readonly EventSubscription _events = connector.Subscribe();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // The stream ends when the connector has stopped, after the last fill and cancellation.
        using var stop = stoppingToken.Register(() => connector.StopAsync());
        await foreach (var fill in _events.OfType<OrderFilled>())
        {
            Console.WriteLine($"{fill.Amount} at {fill.Price}");
        }
    }
}
