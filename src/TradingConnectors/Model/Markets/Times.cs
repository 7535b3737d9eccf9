namespace TradingConnectors;

/// <summary>Arithmetic on the exchange's times.</summary>
internal static class Times
{
    public static DateTimeOffset Min(DateTimeOffset first, DateTimeOffset second) => first < second ? first : second;

    public static DateTimeOffset Max(DateTimeOffset first, DateTimeOffset second) => first > second ? first : second;

    /// <summary>Goes back by a span, but not past 1970, before which no exchange has data.</summary>
    public static DateTimeOffset Before(DateTimeOffset time, TimeSpan span) => time - DateTimeOffset.UnixEpoch > span ? time - span : DateTimeOffset.UnixEpoch;

    /// <exception cref="ArgumentOutOfRangeException">The range ends before it begins.</exception>
    public static void RequireRange(DateTimeOffset since, DateTimeOffset until)
    {
        if (until < since)
        {
            throw new ArgumentOutOfRangeException(nameof(until), "The range must not end before it begins.");
        }
    }
}
