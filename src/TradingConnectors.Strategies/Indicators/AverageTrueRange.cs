namespace TradingConnectors;

/// <summary>Wilder's average true range (ATR): how far the price moves in a candle, counting any gap from the close before it.</summary>
public static class AverageTrueRange
{
    /// <summary>The ATR at the last candle, as a price difference, or null with fewer than <paramref name="period"/> + 1 candles.</summary>
    /// <param name="candles">The candles, oldest first. The first supplies only its close.</param>
    /// <param name="period">How many ranges it is smoothed over, usually 14.</param>
    /// <exception cref="ArgumentOutOfRangeException">The period is below 1.</exception>
    public static decimal? Atr(this IEnumerable<Candle> candles, int period)
    {
        ArgumentNullException.ThrowIfNull(candles);
        var ranges = Smoothing.Wilder(period);
        decimal? previous = null;
        foreach (var candle in candles)
        {
            if (previous is { } close)
            {
                ranges.Add(Math.Max(candle.High, close) - Math.Min(candle.Low, close));
            }

            previous = candle.Close;
        }

        return ranges.Average;
    }
}
