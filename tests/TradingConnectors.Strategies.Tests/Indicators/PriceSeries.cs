namespace TradingConnectors.Strategies.Tests;

/// <summary>Candles for the indicators, which look at neither times nor volumes.</summary>
internal static class PriceSeries
{
    public static Candle Candle(decimal high, decimal low, decimal close) => new()
    {
        TradingPair = "ETH-USD",
        OpenTime = DateTimeOffset.UnixEpoch,
        Interval = TimeSpan.FromMinutes(1),
        Open = close,
        High = high,
        Low = low,
        Close = close,
        Volume = 0,
    };

    /// <summary>A random walk from 100,000 ticks, with flat stretches, and gaps that leave the last close outside the next candle.</summary>
    public static List<Candle> Walk(int seed, decimal tick, int count)
    {
        var random = new Random(seed);
        var close = 100_000;
        List<Candle> candles = [];
        while (candles.Count < count)
        {
            var dice = random.Next(40);
            if (dice == 0 || (candles.Count == 0 && seed % 2 == 0))
            {
                candles.AddRange(Enumerable.Repeat(Candle(close * tick, close * tick, close * tick), random.Next(5, 40)));
                continue;
            }

            close += dice < 4 ? random.Next(-close / 5, close / 5) : random.Next(-300, 301);
            candles.Add(Candle((close + random.Next(200)) * tick, (close - random.Next(200)) * tick, close * tick));
        }

        return candles;
    }
}
