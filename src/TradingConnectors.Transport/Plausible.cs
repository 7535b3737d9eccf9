using System.Text.Json;

namespace TradingConnectors.Transport;

/// <summary>Refuses values that parse, and whose harm would outlast their message.</summary>
internal static class Plausible
{
    // The connector's own limit, under which the product of two still fits a decimal.
    private const decimal LargestQuantity = 100_000_000_000_000m;

    private static readonly TimeSpan FurthestAhead = TimeSpan.FromDays(1);

    /// <summary>The newest time wins wherever reports are ordered, so one from the far future would outrank all that follow.</summary>
    public static bool IsTime(DateTimeOffset time, DateTimeOffset now) => time - now <= FurthestAhead;

    /// <exception cref="JsonException">The time is over a day ahead.</exception>
    public static DateTimeOffset Time(DateTimeOffset time, DateTimeOffset now) =>
        IsTime(time, now) ? time : throw new JsonException("A time is more than a day ahead of the exchange's clock.");

    /// <summary>The same in Unix milliseconds.</summary>
    public static DateTimeOffset Time(long time, long now) => time >= 0 && time <= DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()
        ? Time(DateTimeOffset.FromUnixTimeMilliseconds(time), DateTimeOffset.FromUnixTimeMilliseconds(now))
        : throw new JsonException("A time is not one in Unix milliseconds.");

    /// <summary>Checks the sizes and prices that the connector will reckon with.</summary>
    /// <exception cref="JsonException">One is beyond 10^14.</exception>
    public static void RequireQuantities(params ReadOnlySpan<decimal?> values)
    {
        foreach (var value in values)
        {
            if (value is > LargestQuantity or < -LargestQuantity)
            {
                throw new JsonException("A size or a price is beyond 10^14.");
            }
        }
    }
}
