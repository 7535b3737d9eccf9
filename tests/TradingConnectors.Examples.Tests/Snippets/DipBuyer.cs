using TradingConnectors;

namespace Snippets;

public sealed class DipBuyer(string pair) : Strategy<DipBuyer.Memory>
{
    protected override void OnStart() => Connector.WatchCandles(pair, TimeSpan.FromMinutes(1), history: 2);

    protected override void OnCandle(CandleSeries candles)
    {
        if (candles is [var before, var last] && last.Close < before.Close * 0.99m && State.Entries < 3)
        {
            Connector.Buy(pair, 0.1m);
            State.Entries++;
            Status = $"Bought {State.Entries} of 3 dips.";
        }
    }

    protected override void OnOrderFilled(OrderFilled e)
    {
        if (e.Side == Side.Buy)
        {
            var trigger = OrderTrigger.StopLoss(e.Price * 0.95m);
            Connector.Place(new() { TradingPair = pair, Side = Side.Sell, Type = OrderType.Market, Amount = e.Amount, ReduceOnly = true, Trigger = trigger });
        }
    }

    protected override void OnOrderFailed(OrderFailed e)
    {
        if (e.Side == Side.Buy)
        {
            State.Entries--;
        }
        else if (e.Order.Trigger is not null)
        {
            // The position has no stop-loss, so close it.
            Connector.Place(e.Order.ToRequest() with { Trigger = null });
        }
    }

    public sealed class Memory
    {
        public int Entries { get; set; }
    }
}
