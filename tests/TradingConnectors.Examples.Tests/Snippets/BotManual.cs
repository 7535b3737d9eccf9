using TradingConnectors;
using TradingConnectors.Local;

namespace Snippets;

internal static class BotManual
{
    // Compiled only: it takes up to a minute of real time. DocumentationTests runs its strategy.
    public static async Task RunAsync()
    {
        await using var exchange = new LocalExchange();
        await using var connector = new Connector(exchange.Venue("alice"), new ConnectorOptions
        {
            KeepProtectiveOrdersOnStop = true,
            Risk = { PairLimits = [new PairLimits { TradingPair = "ETH-USD", MaxPosition = 0.3m }] },
        });
        await connector.StartAsync();

        // Stop after a minute, or on Ctrl+C. The runner then cancels the bid.
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        Console.CancelKeyPress += (_, key) =>
        {
            key.Cancel = true;
            stop.Cancel();
        };

        await new StrategyRunner(new Accumulator("ETH-USD", target: 0.3m), connector).RunAsync(stop.Token);
        Console.WriteLine($"Profit: {(await connector.GetProfitAsync(CancellationToken.None)).Total}");
    }

    public static async Task<InFlightOrder> ExplainAsync(Connector connector)
    {
        InFlightOrder order = await connector.WaitForEndAsync(connector.Buy("ETH-USD", amount: 0.00001m));
        Console.WriteLine($"{order.State}, {order.EndReason}: {order.EndMessage}");
        return order;
    }
}
