using TradingConnectors;
using TradingConnectors.Nats;
using TradingConnectors.Sqlite;
using TradingConnectors.Venues;
using TradingConnectors.ZeroMq;

namespace Snippets;

internal static class EventBusManual
{
    public static async Task ZeroMqAsync(Connector connector)
    {
        Task publishing = ZeroMqPublisher.RunAsync(connector, new ZeroMqPublisherOptions { Address = "tcp://127.0.0.1:5556" });
        await connector.StartAsync();
        await TradeAsync(connector);
        await connector.StopAsync();
        await publishing;
    }

    public static async Task NatsAsync(Venue venue)
    {
        await using var connector = new Connector(venue, new ConnectorOptions
        {
            Name = "maker",
            Journal = new SqliteJournal("maker.db"),
            KeepProtectiveOrdersOnStop = true,
            Risk = { KeepModeAcrossRestarts = true },
        });
        Task publishing = NatsPublisher.RunAsync(connector, new NatsPublisherOptions { Url = "nats://127.0.0.1:4222" });
        await connector.StartAsync();
        await TradeAsync(connector);
        await connector.StopAsync();
        await publishing;
    }

    private static Task<InFlightOrder> TradeAsync(Connector connector) => connector.WaitForEndAsync(connector.Buy("ETH-USD", 0.1m));
}
