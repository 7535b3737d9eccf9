using System.Globalization;

namespace TradingConnectors.Local;

/// <summary>Checks the candles that a test gives a market as its history.</summary>
internal static class GivenCandles
{
    private const decimal MaxVolume = 1_000_000_000_000_000m;

    /// <summary>Copies a caller's sequence, which may be endless.</summary>
    public static List<T> Read<T>(IEnumerable<T> given, string name)
    {
        ArgumentNullException.ThrowIfNull(given, name);
        List<T> all = [.. given.Take(CandleSeries.Kept + 1)];
        return all.Count is > 0 and <= CandleSeries.Kept ? all : throw new ArgumentException($"A history has 1 to {CandleSeries.Kept} candles.", name);
    }

    /// <summary>Candles that each open at the close before, and end where the interval that holds a time begins.</summary>
    public static List<Candle> FromCloses(string pair, TimeSpan interval, List<decimal> closes, DateTimeOffset now)
    {
        if (!IsInterval(interval) || (now - DateTimeOffset.UnixEpoch).Ticks / interval.Ticks < closes.Count)
        {
            throw new ArgumentOutOfRangeException(nameof(interval), interval, "An interval is whole seconds above zero, and a history begins in 1970 or later.");
        }

        var start = Bar.StartOf(now, interval).AddTicks(-closes.Count * interval.Ticks);
        return [.. closes.Select((close, index) =>
        {
            var open = closes[Math.Max(0, index - 1)];
            return new Candle
            {
                TradingPair = pair,
                OpenTime = start.AddTicks(index * interval.Ticks),
                Interval = interval,
                Open = open,
                High = Math.Max(open, close),
                Low = Math.Min(open, close),
                Close = close,
                Volume = 1,
                TradeCount = 1,
            };
        })];
    }

    /// <exception cref="ArgumentException">A candle is not one that the market could have had by that time.</exception>
    public static List<Bar> ToBars(List<Candle> candles, string pair, DateTimeOffset now)
    {
        var earliest = DateTimeOffset.UnixEpoch;
        List<Bar> bars = [];
        foreach (var candle in candles)
        {
            if (FindFault(candle, pair, earliest, now) is { } fault)
            {
                throw new ArgumentException($"The candle at index {bars.Count} {fault}.");
            }

            bars.Add(new(candle.OpenTime, candle.Open, candle.High, candle.Low, candle.Close, candle.Volume, candle.Volume * candle.Close, candle.TradeCount));
            earliest = candle.CloseTime;
        }

        return bars;
    }

    private static bool IsInterval(TimeSpan interval) => interval > TimeSpan.Zero && interval.Ticks % TimeSpan.TicksPerSecond == 0;

    private static string? FindFault(Candle? candle, string pair, DateTimeOffset earliest, DateTimeOffset now) => candle switch
    {
        null => "is null",
        _ when !pair.Equals(candle.TradingPair, StringComparison.OrdinalIgnoreCase) => $"is not of {pair}, as the first is",
        _ when !IsInterval(candle.Interval) => "must have an interval of whole seconds above zero",
        _ when candle.OpenTime < earliest => "opens before the one before it has closed, or before 1970",
        _ when candle.Interval > now - candle.OpenTime => string.Create(CultureInfo.InvariantCulture, $"closes after the exchange's last block, at {now:O}"),
        _ when Bar.StartOf(candle.OpenTime, candle.Interval) != candle.OpenTime => "must open a whole number of its intervals after 1970-01-01 UTC",
        _ when candle.Low <= 0 || candle.High > LocalMarket.MaxOraclePrice => "must have prices above 0 and at most 1,000,000,000",
        _ when candle.Low > Math.Min(candle.Open, candle.Close) || candle.High < Math.Max(candle.Open, candle.Close) => "must open and close between its low and its high",
        _ when candle.Volume is < 0 or > MaxVolume || candle.TradeCount < 0 || candle.TradeCount > MaxVolume => "must have a volume and a trade count from 0 to 10^15",
        _ => null,
    };
}
