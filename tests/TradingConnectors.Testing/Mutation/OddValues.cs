using System.Globalization;

namespace TradingConnectors.Testing;

/// <summary>Values at the edges of what numbers, times and names can be.</summary>
internal static class OddValues
{
    public static readonly string[] Numbers =
    [
        "0", "-0", "1", "-1", "0.5", "255", "2147483647", "2147483648", "-2147483648", "4294967295", "4294967296", "999999999", "999999999999",
        "253402300799999", "9223372036854775807", "-9223372036854775808", "18446744073709551615", "18446744073709551616",
        "9999999999999999999999999999", "79228162514264337593543950335", "-79228162514264337593543950335", "79228162514264337593543950336",
        "0.00000001", "0.000000000000000000000000001", "0.0000000000000000000000000001", "1e3", "7e28", "1e-28", "1e400", "-1E-400", new('9', 400),
    ];

    private static readonly string[] Times = ["0001-01-01T00:00:00.000Z", "1969-12-31T23:59:59.999Z", "9999-12-31T23:59:59.999Z", "9999-12-31T23:59:59.999-14:00", "2026-02-30T25:00:00Z"];

    private static readonly string[] Words = ["", " ", "UNHEARD_OF", "NaN", "Infinity", "0x", "@", "@999", "#1", ":", "a:b", "/", "{0}", "é😀", new('x', 5000)];

    /// <summary>Mostly a value of the same kind, because only that gets past a parser.</summary>
    public static string InPlaceOf(Random random, string value) => random.Next(8) switch
    {
        0 => random.Pick(random.Pick([Numbers, Times, Words])),
        < 4 when double.TryParse(value, CultureInfo.InvariantCulture, out var number) => Scaled(random, number),
        _ when double.TryParse(value, CultureInfo.InvariantCulture, out _) => random.Pick(Numbers),
        _ when value.EndsWith('Z') => random.Pick(Times),
        _ => random.Pick(Words),
    };

    // Few significant digits keep a price on its tick.
    private static string Scaled(Random random, double number) =>
        (number * random.Pick([0.001, 0.1, 2, 3, 10, 1e3, 1e6, 1e9, 1e12])).ToString("0.########", CultureInfo.InvariantCulture);
}
