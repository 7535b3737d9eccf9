using TradingConnectors;
using TradingConnectors.Local;

namespace Snippets;

internal static class StrategyTesting
{
    public static async Task BlockByBlockAsync()
    {
        await using var exchange = new LocalExchange(new LocalExchangeOptions { ManualBlocks = true, SimulatedMarket = false });
        await using var connector = new Connector(exchange.Venue("alice"));
        await using var events = connector.Subscribe();
        await connector.StartAsync();
        var strategy = new Flipper(connector);

        connector.Buy("ETH-USD", 1m, 3_000m);
        await exchange.StepAsync();
        exchange.Place("bob", new OrderRequest { TradingPair = "ETH-USD", Side = Side.Sell, Type = OrderType.Market, Amount = 0.4m });
        await exchange.StepAsync();
        while (events.TryRead(out var e))
        {
            strategy.Handle(e);
        }

        await exchange.StepAsync();
        Assert.Equal(3_030m, exchange.GetOrderBook("ETH-USD").BestAsk);
    }
}
