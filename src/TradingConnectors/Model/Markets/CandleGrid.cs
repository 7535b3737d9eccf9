namespace TradingConnectors;

/// <summary>
/// Where the candles of an interval open, and which of the exchange's intervals they are built from. Both count from 1970-01-01 UTC,
/// so every candle consists of whole source candles.
/// </summary>
internal sealed record CandleGrid(string TradingPair, TimeSpan Interval, TimeSpan Source)
{
    /// <summary>How many source candles a venue is asked for at once.</summary>
    public const int PageSize = 500;

    public static readonly TimeSpan LongestInterval = TimeSpan.FromDays(366);

    public TimeSpan PageLength => Source * PageSize;

    /// <summary>The longest of the offered intervals that divides this one; null if none does.</summary>
    public static TimeSpan? SourceFor(TimeSpan interval, IReadOnlyList<TimeSpan> offered) => interval > TimeSpan.Zero && interval <= LongestInterval
        ? offered.Where(source => source > TimeSpan.Zero && interval.Ticks % source.Ticks == 0).Max(source => (TimeSpan?)source)
        : null;

    /// <summary>An interval as traders write it, such as "5m" or "1d".</summary>
    public static string Text(TimeSpan interval) => interval.Ticks switch
    {
        var ticks when ticks % TimeSpan.TicksPerDay == 0 => $"{Decimals.Text(ticks / TimeSpan.TicksPerDay)}d",
        var ticks when ticks % TimeSpan.TicksPerHour == 0 => $"{Decimals.Text(ticks / TimeSpan.TicksPerHour)}h",
        var ticks when ticks % TimeSpan.TicksPerMinute == 0 => $"{Decimals.Text(ticks / TimeSpan.TicksPerMinute)}m",
        var ticks => $"{Decimals.Text((decimal)ticks / TimeSpan.TicksPerSecond)}s",
    };

    /// <summary>When the candle that holds this time opens.</summary>
    public DateTimeOffset OpenOf(DateTimeOffset time) => Floor(time, Interval);

    /// <summary>When the source candle that holds this time opens.</summary>
    public DateTimeOffset SourceOpenOf(DateTimeOffset time) => Floor(time, Source);

    /// <summary>When the first candle at or after this time opens.</summary>
    public DateTimeOffset FirstOpenFrom(DateTimeOffset time) => OpenOf(time) >= time ? OpenOf(time) : OpenOf(time) + Interval;

    public override string ToString() => $"the {Text(Interval)} candles of {TradingPair}";

    private static DateTimeOffset Floor(DateTimeOffset time, TimeSpan step)
    {
        var ticks = (Times.Max(time, DateTimeOffset.UnixEpoch) - DateTimeOffset.UnixEpoch).Ticks;
        return DateTimeOffset.UnixEpoch.AddTicks(ticks - (ticks % step.Ticks));
    }
}
