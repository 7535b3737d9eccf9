namespace TradingConnectors.Testing;

/// <summary>The trades that a test has made in one market, and the candles that they should give.</summary>
public sealed class TradeTape(string tradingPair)
{
    private readonly List<(DateTimeOffset Time, decimal Price, decimal Amount)> _trades = [];

    public static DateTimeOffset StartOf(DateTimeOffset time, TimeSpan interval) => time.AddTicks(-((time - DateTimeOffset.UnixEpoch).Ticks % interval.Ticks));

    public void Add(DateTimeOffset time, decimal price, decimal amount) => _trades.Add((time, price, amount));

    /// <summary>The candles from that of the first trade to the last that closes by a time.</summary>
    public List<Candle> Candles(TimeSpan interval, DateTimeOffset until)
    {
        List<Candle> candles = [];
        for (var open = StartOf(_trades[0].Time, interval); open + interval <= until; open += interval)
        {
            var trades = _trades.FindAll(trade => StartOf(trade.Time, interval) == open);
            var prices = trades.Count > 0 ? trades.ConvertAll(trade => trade.Price) : [candles[^1].Close];
            candles.Add(new()
            {
                TradingPair = tradingPair,
                OpenTime = open,
                Interval = interval,
                Open = prices[0],
                High = prices.Max(),
                Low = prices.Min(),
                Close = prices[^1],
                Volume = trades.Sum(trade => trade.Amount),
                TradeCount = trades.Count,
            });
        }

        return candles;
    }
}
