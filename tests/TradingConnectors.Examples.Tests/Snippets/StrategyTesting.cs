using TradingConnectors;
using TradingConnectors.Local;

namespace Snippets;

internal static class StrategyTesting
{
    public static async Task BlockByBlockAsync()
    {
        // The book starts empty, and nothing happens until the test makes a block.
        await using var exchange = new LocalExchange(new LocalExchangeOptions { ManualBlocks = true, SimulatedMarket = false });
        await using var connector = new Connector(exchange.Venue("alice"));
        await connector.StartAsync();

        connector.Buy("ETH-USD", amount: 0.1m, price: 2_999m);
        await exchange.StepAsync();
        Assert.Equal(2_999m, exchange.GetOrderBook("ETH-USD").BestBid);

        // Bob sells into the bid.
        exchange.Place("bob", new OrderRequest { TradingPair = "ETH-USD", Side = Side.Sell, Type = OrderType.Market, Amount = 0.1m });
        await exchange.StepAsync();
        Assert.Equal(0.1m, exchange.GetPosition("alice", "ETH-USD").Amount);
    }
}
