namespace TradingConnectors;

/// <summary>The MACD: how far a fast exponential moving average lies above a slow one, and the trend of that distance.</summary>
public static class MovingAverageConvergenceDivergence
{
    /// <summary>The MACD at the last price, or null with fewer than <paramref name="slow"/> + <paramref name="signal"/> - 1 prices.</summary>
    /// <param name="prices">The prices, oldest first.</param>
    /// <param name="fast">The period of the fast average, usually 12.</param>
    /// <param name="slow">The period of the slow average, usually 26.</param>
    /// <param name="signal">The period of the signal line, usually 9.</param>
    /// <exception cref="ArgumentOutOfRangeException">A period is below 1, or the fast one is not below the slow one.</exception>
    public static MacdValue? Macd(this IEnumerable<decimal> prices, int fast, int slow, int signal)
    {
        ArgumentNullException.ThrowIfNull(prices);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(fast);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(slow, fast);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(signal);
        var fastEma = Smoothing.Exponential(fast);
        var slowEma = Smoothing.Exponential(slow);
        var signalEma = Smoothing.Exponential(signal);
        decimal line = 0;
        foreach (var price in prices)
        {
            fastEma.Add(price);
            slowEma.Add(price);
            if (fastEma.Average - slowEma.Average is { } distance)
            {
                line = distance;
                signalEma.Add(line);
            }
        }

        return signalEma.Average is { } smoothed ? new() { Line = line, Signal = smoothed } : null;
    }

    /// <summary>The MACD of the closes at the last candle, or null with fewer than <paramref name="slow"/> + <paramref name="signal"/> - 1 candles.</summary>
    /// <param name="candles">The candles, oldest first.</param>
    /// <param name="fast">The period of the fast average, usually 12.</param>
    /// <param name="slow">The period of the slow average, usually 26.</param>
    /// <param name="signal">The period of the signal line, usually 9.</param>
    /// <exception cref="ArgumentOutOfRangeException">A period is below 1, or the fast one is not below the slow one.</exception>
    public static MacdValue? Macd(this IEnumerable<Candle> candles, int fast, int slow, int signal) => candles.Closes().Macd(fast, slow, signal);
}

/// <summary>The MACD at one moment, as price differences.</summary>
public sealed record MacdValue
{
    /// <summary>The fast average less the slow one.</summary>
    public required decimal Line { get; init; }

    /// <summary>The exponential moving average of <see cref="Line"/>.</summary>
    public required decimal Signal { get; init; }

    /// <summary>The line less the signal.</summary>
    public decimal Histogram => Line - Signal;
}
