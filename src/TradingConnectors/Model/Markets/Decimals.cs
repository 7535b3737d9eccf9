using System.Globalization;

namespace TradingConnectors;

/// <summary>A <see cref="decimal"/> remembers trailing zeros; prices and amounts are shown without them.</summary>
internal static class Decimals
{
    /// <summary>The largest price or amount. The product of two still fits a decimal.</summary>
    public const decimal Max = 100_000_000_000_000m;

    // Division gives its result the smallest scale that is exact.
    public static decimal Trim(decimal value) => value / 1.0000000000000000000000000000m;

    /// <summary>A time for a sentence, such as "32 s".</summary>
    public static string Text(TimeSpan time) => $"{Text(Math.Round((decimal)time.TotalSeconds, 1))} s";

    public static string Text(decimal value) => Trim(value).ToString(CultureInfo.InvariantCulture);
}
