using TradingConnectors;

namespace Snippets;

internal sealed class Script : Strategy
{
    protected override void OnStart()
    {
        Connector.WatchOrderBook("ETH-USD");
        Every(TimeSpan.FromSeconds(1), OnTick);
    }

    protected override void OnOrderFilled(OrderFilled e) => Console.WriteLine($"{e.Side} {e.Amount} {e.TradingPair} at {e.Price}");

    private void OnTick() => Status = $"The mid price is {Connector.GetOrderBook("ETH-USD")?.MidPrice}.";
}
