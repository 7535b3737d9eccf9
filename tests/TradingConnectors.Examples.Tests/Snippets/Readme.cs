using TradingConnectors;
using TradingConnectors.Local;

namespace Snippets;

internal static class Readme
{
    public static async Task RunAsync()
    {
        await using var exchange = new LocalExchange();
        await using var connector = new Connector(exchange.Venue("alice"), new ConnectorOptions { KeepProtectiveOrdersOnStop = true });
        await using var events = connector.Subscribe();
        await connector.StartAsync();

        ClientOrderId id = connector.Buy("BTC-USD", amount: 0.01m, price: 60_000m);

        await foreach (var e in events)
        {
            if (e is OrderFilled fill)
            {
                Console.WriteLine($"{id}: {fill.Amount} at {fill.Price}");
            }
            else if (e is OrderCompleted or OrderCancelled or OrderFailed)
            {
                break;
            }
        }
    }
}
