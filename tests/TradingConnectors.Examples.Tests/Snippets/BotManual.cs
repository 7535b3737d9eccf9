using TradingConnectors;
using TradingConnectors.Local;

namespace Snippets;

internal static class BotManual
{
    // Compiled only: it takes 20 seconds of real time. StrategyTesting runs its strategy.
    public static async Task RunAsync()
    {
        await using var exchange = new LocalExchange();
        await using var connector = new Connector(exchange.Venue("alice"), new ConnectorOptions
        {
            TradingPairs = ["ETH-USD"],
            KeepProtectiveOrdersOnStop = true,
            Risk = { PairLimits = [new PairLimits { TradingPair = "ETH-USD", MaxPosition = 0.3m }] },
        });
        await using var events = connector.Subscribe();
        await connector.StartAsync();

        // Stop after 20 seconds, or on Ctrl+C. Disposing the connector then cancels the bid.
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(20));
        Console.CancelKeyPress += (_, key) =>
        {
            key.Cancel = true;
            stop.Cancel();
        };

        var bot = new Bidder(connector, "ETH-USD");
        while (!stop.IsCancellationRequested)
        {
            while (events.TryRead(out var e))
            {
                bot.Handle(e);
            }

            bot.Step();
            await Task.Delay(500);
        }
    }

    public static async Task<InFlightOrder> ExplainAsync(Connector connector)
    {
        InFlightOrder order = await connector.WaitForEndAsync(connector.Buy("ETH-USD", amount: 0.00001m));
        Console.WriteLine($"{order.State}, {order.EndReason}: {order.EndMessage}");
        return order;
    }
}
