namespace TradingConnectors;

/// <summary>The prices that an indicator takes from candles.</summary>
internal static class CandleCloses
{
    public static IEnumerable<decimal> Closes(this IEnumerable<Candle> candles)
    {
        ArgumentNullException.ThrowIfNull(candles);
        return candles.Select(candle => candle.Close);
    }
}
