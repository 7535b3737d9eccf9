using TradingConnectors;

namespace Trend;

/// <summary>Is long 1,000 USD while a fast average is above a slow one, and short while it is below. It saves each pair's target position.</summary>
internal sealed class TrendFollower(string pair) : Strategy<Dictionary<string, decimal>>
{
    protected override void OnStart()
    {
        // One minute, unless a backtest has only longer candles.
        var interval = Connector.Live.Capabilities.CandleIntervals.First(each => each.TotalMinutes >= 1);
        Connector.WatchCandles(pair, interval, history: 60);
        Every(interval / 12, Trade);  // An order can fail, or fill only in part.
    }

    protected override void OnCandle(CandleSeries candles)
    {
        var direction = Math.Sign((candles.Ema(3) - candles.Ema(8)) ?? 0);
        if (direction != 0 && direction != Math.Sign(State.GetValueOrDefault(pair)))
        {
            State[pair] = direction * 1_000 / candles.Last.Close;
            Trade();
        }
    }

    private void Trade()
    {
        var target = State.GetValueOrDefault(pair);
        var missing = target - Connector.GetPosition(pair).Amount;
        Status = target == 0 ? "Waiting for a trend." : $"The trend is {(target > 0 ? "up" : "down")}, so the target is {target:G4} {pair}.";
        var amount = Connector.GetTradingRule(pair)?.RoundAmount(Math.Abs(missing)) ?? 0;
        if (target != 0 && amount > Math.Abs(target) * 0.1m && Connector.OpenOrders.Count == 0)
        {
            Connector.Place(new OrderRequest { TradingPair = pair, Side = missing > 0 ? Side.Buy : Side.Sell, Type = OrderType.Market, Amount = amount });
        }
    }
}
