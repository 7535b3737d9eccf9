namespace TradingConnectors.Backtesting;

/// <summary>Reads Unix times, whose unit shows in their number of digits.</summary>
internal static class Epochs
{
    /// <summary>The time of a number with 10 digits for seconds, 13 for milliseconds, 16 for microseconds or 19 for nanoseconds.</summary>
    public static DateTimeOffset? FromWhole(ulong value) => value switch
    {
        >= 1_000_000_000 and < 10_000_000_000 => FromTicks(value * 10_000_000),
        >= 1_000_000_000_000 and < 10_000_000_000_000 => FromTicks(value * 10_000),
        >= 1_000_000_000_000_000 and < 10_000_000_000_000_000 => FromTicks(value * 10),
        >= 1_000_000_000_000_000_000 and < 10_000_000_000_000_000_000 => FromTicks(value / 100),
        _ => null,
    };

    public static DateTimeOffset? FromNumber(decimal value)
    {
        if (value is < 0 or > ulong.MaxValue || FromWhole((ulong)value) is not { } whole)
        {
            return null;
        }

        var ticksInUnit = (whole - DateTimeOffset.UnixEpoch).Ticks / decimal.Truncate(value);
        return whole.AddTicks((long)(value % 1 * ticksInUnit));
    }

    /// <summary>The time of a text of digits alone; null for any other.</summary>
    public static DateTimeOffset? FromDigits(ReadOnlySpan<char> text)
    {
        if (text.Length > 19)
        {
            return null;
        }

        ulong value = 0;
        foreach (var letter in text)
        {
            var digit = (uint)(letter - '0');
            if (digit > 9)
            {
                return null;
            }

            value = (value * 10) + digit;
        }

        return FromWhole(value);
    }

    private static DateTimeOffset FromTicks(ulong ticks) => new(DateTime.UnixEpoch.Ticks + (long)ticks, TimeSpan.Zero);
}
