using TradingConnectors;

namespace Snippets;

internal static class IndicatorManual
{
    public static object Read(IReadOnlyList<Candle> candles)
    {
        bool isRising = candles.Ema(12) > candles.Ema(26);
        bool wasRising = candles.SkipLast(1).Ema(12) > candles.SkipLast(1).Ema(26);
        bool isOversold = candles.Rsi(14) < 30;
        bool isBelowBand = candles[^1].Close < candles.Bollinger(20, 2)?.Lower;
        decimal? averageVolume = candles.Select(candle => candle.Volume).Sma(20);
        return (isRising, wasRising, isOversold, isBelowBand, averageVolume);
    }
}
