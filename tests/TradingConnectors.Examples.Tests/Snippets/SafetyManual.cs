using Microsoft.Extensions.Logging;
using TradingConnectors;
using TradingConnectors.Sqlite;

namespace Snippets;

internal static class SafetyManual
{
    public static ConnectorOptions ForProduction(ILoggerFactory loggerFactory)
    {
        var options = new ConnectorOptions
        {
            Journal = new SqliteJournal("bot.db"),
            KeepProtectiveOrdersOnStop = true,
            LoggerFactory = loggerFactory,
            Risk =
            {
                KeepModeAcrossRestarts = true,
                MaxOrderNotional = 1_000m,
                PriceBand = 0.05m,
                PairLimits = [new PairLimits { TradingPair = "ETH-USD", MaxPosition = 0.5m }],
            },
        };
        return options;
    }

    public static async Task EnterAsync(Connector connector)
    {
        InFlightOrder entry = await connector.WaitForEndAsync(connector.Buy("ETH-USD", 0.1m));
        if (entry.AveragePrice is { } price)
        {
            await ProtectAsync(connector, entry.ExecutedAmount, stopPrice: price * 0.98m);
        }
    }

    public static async Task ProtectAsync(Connector connector, decimal amount, decimal stopPrice)
    {
        await using var events = connector.Subscribe();
        var close = new OrderRequest { TradingPair = "ETH-USD", Side = Side.Sell, Type = OrderType.Market, Amount = amount, ReduceOnly = true };
        ClientOrderId stop = connector.Place(close with { Trigger = OrderTrigger.StopLoss(stopPrice), KeepOnStop = true });

        OrderEvent verdict = await events.OfType<OrderEvent>().FirstAsync(e => e.ClientOrderId == stop && e is OrderCreated or OrderFailed);
        if (verdict is OrderFailed failed)
        {
            InFlightOrder closed = await connector.WaitForEndAsync(connector.Place(close));
            throw new InvalidOperationException($"The stop-loss failed, so {closed.ExecutedAmount} of {amount} was sold: {failed.Message}");
        }
    }
}
