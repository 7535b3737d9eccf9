namespace TradingConnectors;

/// <summary>Bollinger bands: the simple moving average, and a band some standard deviations either side of it.</summary>
public static class BollingerBands
{
    /// <summary>The bands over the last <paramref name="period"/> prices, or null if there are fewer.</summary>
    /// <param name="prices">The prices, oldest first.</param>
    /// <param name="period">How many prices count, usually 20.</param>
    /// <param name="deviations">How many standard deviations of the population each band lies from the middle, usually 2.</param>
    /// <exception cref="ArgumentOutOfRangeException">The period is below 1, or the deviations are not above 0.</exception>
    public static BollingerValue? Bollinger(this IEnumerable<decimal> prices, int period, decimal deviations)
    {
        ArgumentNullException.ThrowIfNull(prices);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(deviations);
        var latest = prices.TakeLast(period).ToList();
        if (latest.Sma(period) is not { } middle)
        {
            return null;
        }

        var distance = deviations * RootMeanSquare(latest.ConvertAll(price => Math.Abs(price - middle)));
        return new() { Lower = middle - distance, Middle = middle, Upper = middle + distance };
    }

    /// <summary>The bands over the last <paramref name="period"/> closes, or null if there are fewer.</summary>
    /// <param name="candles">The candles, oldest first.</param>
    /// <param name="period">How many closes count, usually 20.</param>
    /// <param name="deviations">How many standard deviations of the population each band lies from the middle, usually 2.</param>
    /// <exception cref="ArgumentOutOfRangeException">The period is below 1, or the deviations are not above 0.</exception>
    public static BollingerValue? Bollinger(this IEnumerable<Candle> candles, int period, decimal deviations) => candles.Closes().Bollinger(period, deviations);

    private static decimal RootMeanSquare(List<decimal> distances)
    {
        var largest = distances.Max();
        if (largest == 0)
        {
            return 0;
        }

        // As shares of the largest, the squares of tiny prices do not vanish and those of huge ones do not overflow.
        var meanSquare = distances.Select(distance => distance / largest).Average(share => share * share);

        // Decimal has no square root. One step of Newton's method doubles the 15 digits of double's.
        var estimate = (decimal)Math.Sqrt((double)meanSquare);
        return largest * ((estimate + (meanSquare / estimate)) / 2);
    }
}

/// <summary>The Bollinger bands at one moment, as prices.</summary>
public sealed record BollingerValue
{
    /// <summary>The lower band.</summary>
    public required decimal Lower { get; init; }

    /// <summary>The simple moving average.</summary>
    public required decimal Middle { get; init; }

    /// <summary>The upper band. All three are equal if the price has not moved.</summary>
    public required decimal Upper { get; init; }
}
