namespace TradingConnectors;

/// <summary>
/// Wilder's relative strength index (RSI): the rises' share of the recent movement, from 0 to 100. It is 50 if the price
/// has never moved, and an unchanged price leaves it as it was.
/// </summary>
public static class RelativeStrengthIndex
{
    private const decimal Neutral = 50;

    /// <summary>The RSI at the last price, or null with fewer than <paramref name="period"/> + 1 prices.</summary>
    /// <param name="prices">The prices, oldest first.</param>
    /// <param name="period">How many changes it is smoothed over, usually 14.</param>
    /// <exception cref="ArgumentOutOfRangeException">The period is below 1.</exception>
    public static decimal? Rsi(this IEnumerable<decimal> prices, int period)
    {
        ArgumentNullException.ThrowIfNull(prices);
        var rises = Smoothing.Wilder(period);
        var falls = Smoothing.Wilder(period);
        decimal? previous = null;
        decimal? rsi = null;
        foreach (var price in prices)
        {
            if (price - previous is { } change)
            {
                rises.Add(Math.Max(change, 0));
                falls.Add(Math.Max(-change, 0));

                // While the price stands still both averages shrink alike, until only rounding is left of their ratio.
                if (change != 0 || rsi is null)
                {
                    var movement = rises.Average + falls.Average;
                    rsi = movement == 0 ? Neutral : rises.Average / movement * 100;
                }
            }

            previous = price;
        }

        return rsi;
    }

    /// <summary>The RSI of the closes at the last candle, or null with fewer than <paramref name="period"/> + 1 candles.</summary>
    /// <param name="candles">The candles, oldest first.</param>
    /// <param name="period">How many changes it is smoothed over, usually 14.</param>
    /// <exception cref="ArgumentOutOfRangeException">The period is below 1.</exception>
    public static decimal? Rsi(this IEnumerable<Candle> candles, int period) => candles.Closes().Rsi(period);
}
