using TradingConnectors;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Local;

namespace Snippets;

internal static class GettingStarted
{
    public static async Task RunAsync()
    {
        await using var exchange = new LocalExchange();
        await using var connector = new Connector(exchange.Venue("alice"), new ConnectorOptions { KeepProtectiveOrdersOnStop = true });
        await connector.StartAsync();
        await new StrategyRunner(new FirstTrade(), connector).RunAsync();
    }

    public static async Task PlaceAsync()
    {
        await using var exchange = new LocalExchange();
        await using var connector = new Connector(exchange.Venue("alice"), new ConnectorOptions { KeepProtectiveOrdersOnStop = true });
        await using var events = connector.Subscribe();
        await connector.StartAsync();

        OrderBook book = await connector.WatchOrderBookAsync("ETH-USD");
        connector.Buy("ETH-USD", amount: 0.5m, price: book.BestAsk!.Value * 1.01m);

        await foreach (var e in events.OfType<OrderEvent>())
        {
            Console.WriteLine(e.ToJson());
            if (e is OrderCompleted or OrderCancelled or OrderFailed)
            {
                break;
            }
        }

        Console.WriteLine($"Position: {connector.GetPosition("ETH-USD").Amount}");
    }

    public static async Task OverTheWireAsync()
    {
        var venue = new HyperliquidVenue(new HyperliquidOptions
        {
            Url = new Uri("http://127.0.0.1:8080"),
            PrivateKey = Environment.GetEnvironmentVariable("HYPERLIQUID_PRIVATE_KEY"),
        });
        await using var connector = new Connector(venue, new ConnectorOptions { KeepProtectiveOrdersOnStop = true });
    }
}
