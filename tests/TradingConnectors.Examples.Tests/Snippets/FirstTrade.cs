using TradingConnectors;

namespace Snippets;

internal sealed class FirstTrade : Strategy
{
    protected override void OnStart() => Connector.WatchCandles("ETH-USD", TimeSpan.FromMinutes(1), history: 20);

    protected override void OnCandle(CandleSeries candles)
    {
        Console.WriteLine($"The last close is {candles.Last.Close}, and the average is {candles.Sma(20):F2}.");
        Side side = candles.Last.Close > candles.Sma(20) ? Side.Buy : Side.Sell;
        Connector.Place(new OrderRequest { TradingPair = "ETH-USD", Side = side, Type = OrderType.Market, Amount = 0.5m });
    }

    protected override void OnOrderFilled(OrderFilled e) =>
        Console.WriteLine($"{e.Side} {e.Amount} at {e.Price}. Position: {Connector.GetPosition("ETH-USD").Amount}");

    protected override void OnOrderCompleted(OrderCompleted e) => Stop();

    protected override void OnOrderCancelled(OrderCancelled e) => Stop();

    protected override void OnOrderFailed(OrderFailed e)
    {
        Console.WriteLine(e.Message);
        Stop();
    }
}
