using TradingConnectors;
using TradingConnectors.Local;

namespace Snippets;

internal static class StrategyTesting
{
    public static async Task BlockByBlockAsync()
    {
        // The book starts empty, and nothing happens until the test makes a block. Bob quotes around 3,000.
        await using var exchange = new LocalExchange(new LocalExchangeOptions { ManualBlocks = true, SimulatedMarket = false });
        exchange.Place("bob", new OrderRequest { TradingPair = "ETH-USD", Side = Side.Buy, Amount = 1m, Price = 2_990m });
        exchange.Place("bob", new OrderRequest { TradingPair = "ETH-USD", Side = Side.Sell, Amount = 1m, Price = 3_010m });
        await exchange.StepAsync();

        await using var connector = new Connector(exchange.Venue("alice"), new ConnectorOptions { TradingPairs = ["ETH-USD"] });
        await using var events = connector.Subscribe();
        await connector.StartAsync();
        var bot = new Bidder(connector, "ETH-USD");

        bot.Step();
        await exchange.StepAsync();
        Assert.Equal(2_999.1m, exchange.GetOrderBook("ETH-USD").BestBid);

        // Carol sells into the bot's bid.
        exchange.Place("carol", new OrderRequest { TradingPair = "ETH-USD", Side = Side.Sell, Type = OrderType.Market, Amount = 0.1m });
        await exchange.StepAsync();
        while (events.TryRead(out var e))
        {
            bot.Handle(e);
        }

        Assert.Equal(0.1m, exchange.GetPosition("alice", "ETH-USD").Amount);
    }
}
