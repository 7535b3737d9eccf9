namespace TradingConnectors;

/// <summary>The exponential moving average (EMA). It starts as the mean of the first period, and every price that it is given counts.</summary>
public static class ExponentialMovingAverage
{
    /// <summary>The EMA at the last price, or null with fewer than <paramref name="period"/> prices.</summary>
    /// <param name="prices">The prices, oldest first.</param>
    /// <param name="period">A new price has the weight 2 / (period + 1).</param>
    /// <exception cref="ArgumentOutOfRangeException">The period is below 1.</exception>
    public static decimal? Ema(this IEnumerable<decimal> prices, int period)
    {
        ArgumentNullException.ThrowIfNull(prices);
        var ema = Smoothing.Exponential(period);
        foreach (var price in prices)
        {
            ema.Add(price);
        }

        return ema.Average;
    }

    /// <summary>The EMA of the closes at the last candle, or null with fewer than <paramref name="period"/> candles.</summary>
    /// <param name="candles">The candles, oldest first.</param>
    /// <param name="period">A new close has the weight 2 / (period + 1).</param>
    /// <exception cref="ArgumentOutOfRangeException">The period is below 1.</exception>
    public static decimal? Ema(this IEnumerable<Candle> candles, int period) => candles.Closes().Ema(period);
}
