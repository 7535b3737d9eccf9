using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>The indexer's candles, and its names for their intervals, in the connector's terms.</summary>
internal static class CandleTranslator
{
    private static readonly (string Resolution, TimeSpan Interval)[] Resolutions =
    [
        ("1MIN", TimeSpan.FromMinutes(1)),
        ("5MINS", TimeSpan.FromMinutes(5)),
        ("15MINS", TimeSpan.FromMinutes(15)),
        ("30MINS", TimeSpan.FromMinutes(30)),
        ("1HOUR", TimeSpan.FromHours(1)),
        ("4HOURS", TimeSpan.FromHours(4)),
        ("1DAY", TimeSpan.FromDays(1)),
    ];

    public static IReadOnlyList<TimeSpan> Intervals { get; } = [.. Resolutions.Select(each => each.Interval)];

    public static string ResolutionOf(TimeSpan interval) => Resolutions.Single(each => each.Interval == interval).Resolution;

    /// <summary>When the interval that holds a time began.</summary>
    public static DateTimeOffset StartOf(DateTimeOffset time, TimeSpan interval) => new(time.UtcTicks - (time.UtcTicks % interval.Ticks), TimeSpan.Zero);

    /// <exception cref="JsonException">The resolution is unknown, or no such candle can have begun at that time.</exception>
    public static Candle Translate(WireCandle row, DateTimeOffset now)
    {
        var (resolution, interval) = Array.Find(Resolutions, each => each.Resolution == row.Resolution);
        if (resolution is null || row.StartedAt != StartOf(row.StartedAt, interval))
        {
            throw new JsonException("A candle has an unknown resolution, or does not begin at a multiple of it.");
        }

        return new Candle
        {
            TradingPair = row.Ticker,
            OpenTime = Plausible.Time(row.StartedAt, now),
            Interval = interval,
            Open = row.Open,
            High = row.High,
            Low = row.Low,
            Close = row.Close,
            Volume = row.BaseTokenVolume,
            TradeCount = row.Trades,
        };
    }
}
