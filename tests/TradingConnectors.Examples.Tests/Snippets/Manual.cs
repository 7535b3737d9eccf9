using TradingConnectors;
using TradingConnectors.Local;

namespace Snippets;

internal static class Manual
{
    public static async Task<(IReadOnlyList<ClientOrderId>, InFlightOrder, IReadOnlyList<CancelResult>)> PlaceAsync(Connector connector)
    {
        var quote = new OrderRequest
        {
            TradingPair = "ETH-USD",
            Side = Side.Buy,
            Type = OrderType.PostOnly,
            Amount = 0.5m,
            Price = 2_950m,
            Lifetime = TimeSpan.FromSeconds(5),
            Tag = "bid",
        };
        IReadOnlyList<ClientOrderId> ids = connector.Place([quote, quote with { Side = Side.Sell, Price = 3_050m, Tag = "ask" }]);

        InFlightOrder bought = await connector.WaitForEndAsync(connector.Buy("ETH-USD", 0.1m));
        IReadOnlyList<CancelResult> cancels = await connector.CancelAllAsync();
        return (ids, bought, cancels);
    }

    public static (ClientOrderId, ClientOrderId) Protect(Connector connector)
    {
        var exit = new OrderRequest { TradingPair = "BTC-USD", Side = Side.Sell, Type = OrderType.Market, Amount = 0.1m, ReduceOnly = true, KeepOnStop = true };
        ClientOrderId stopLoss = connector.Place(exit with { Trigger = OrderTrigger.StopLoss(58_000m) });
        ClientOrderId takeProfit = connector.Place(exit with { Trigger = OrderTrigger.TakeProfit(63_000m) });
        return (stopLoss, takeProfit);
    }

    public static void BuyOverTime(Connector connector)
    {
        connector.Place(new OrderRequest
        {
            TradingPair = "BTC-USD",
            Side = Side.Buy,
            Type = OrderType.Market,
            Amount = 2m,
            Twap = new TwapSchedule { Duration = TimeSpan.FromMinutes(30) },
        });
    }

    public static async Task<decimal> StepAsync()
    {
        await using var exchange = new LocalExchange(new LocalExchangeOptions { ManualBlocks = true, SimulatedMarket = false });
        await using var connector = new Connector(exchange.Venue("alice"));
        await connector.StartAsync();

        connector.Buy("ETH-USD", 1m, 3_000m);
        await exchange.StepAsync();
        exchange.Place("bob", new OrderRequest { TradingPair = "ETH-USD", Side = Side.Sell, Type = OrderType.Market, Amount = 0.4m });
        await exchange.StepAsync();

        decimal position = connector.GetPosition("ETH-USD").Amount; // 0.4
        return position;
    }
}
