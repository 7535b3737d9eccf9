namespace TradingConnectors;

/// <summary>The simple moving average (SMA): the mean of the latest prices.</summary>
public static class SimpleMovingAverage
{
    /// <summary>The mean of the last <paramref name="period"/> prices, or null if there are fewer.</summary>
    /// <param name="prices">The prices, oldest first.</param>
    /// <param name="period">How many to average.</param>
    /// <exception cref="ArgumentOutOfRangeException">The period is below 1.</exception>
    public static decimal? Sma(this IEnumerable<decimal> prices, int period)
    {
        ArgumentNullException.ThrowIfNull(prices);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(period);
        var latest = prices.TakeLast(period).ToList();
        return latest.Count < period ? null : latest.Average();
    }

    /// <summary>The mean of the last <paramref name="period"/> closes, or null if there are fewer.</summary>
    /// <param name="candles">The candles, oldest first.</param>
    /// <param name="period">How many to average.</param>
    /// <exception cref="ArgumentOutOfRangeException">The period is below 1.</exception>
    public static decimal? Sma(this IEnumerable<Candle> candles, int period) => candles.Closes().Sma(period);
}
