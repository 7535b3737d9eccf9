using TradingConnectors;
using TradingConnectors.Local;

namespace Snippets;

internal static class LocalManual
{
    public static async Task<InFlightOrder> RestartAsync(string path)
    {
        await using var exchange = new LocalExchange();
        var stop = new OrderRequest { TradingPair = "DOGE-USD", Side = Side.Sell, Type = OrderType.Market, Amount = 500, Trigger = OrderTrigger.StopLoss(0.1m) };

        await exchange.AddMarketAsync(new LocalMarketOptions { TradingPair = "DOGE-USD", Price = 0.2m, PriceTick = 0.00001m, AmountStep = 10 });
        exchange.Place("alice", stop);
        await exchange.StepAsync();

        exchange.Save(path);

        await using var restarted = LocalExchange.Load(path);
        await using var connector = new Connector(restarted.Venue("alice"));
        await connector.StartAsync();
        IReadOnlyList<InFlightOrder> external = connector.OpenOrders;

        return external.Single();
    }
}
