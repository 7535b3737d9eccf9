using System.Globalization;

namespace TradingConnectors.Cli;

/// <summary>Numbers as a report shows them.</summary>
internal static class Figures
{
    public static string Number(decimal value) => value.ToString("#,0.############", CultureInfo.InvariantCulture);

    /// <summary>A count with a noun whose plural ends in s.</summary>
    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Duration(TimeSpan time) => time < TimeSpan.FromSeconds(1)
        ? string.Create(CultureInfo.InvariantCulture, $"{Math.Max(0, time.TotalMilliseconds):0} ms")
        : string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds:#,0.#} s");

    public static TimeSpan Median(IReadOnlyCollection<TimeSpan> samples) => samples.Order().ElementAt((samples.Count - 1) / 2);
}
