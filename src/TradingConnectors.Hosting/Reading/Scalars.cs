using System.Globalization;

namespace TradingConnectors.Hosting;

/// <summary>Reads single values, and refuses every spelling that could mean something else than was meant.</summary>
internal static class Scalars
{
    private const NumberStyles Whole = NumberStyles.AllowLeadingSign;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static readonly Dictionary<Type, (string Rule, Func<string, object?> Parse)> Forms = new()
    {
        [typeof(string)] = ("text", text => text),
        [typeof(bool)] = ("true or false", text => bool.TryParse(text, out var value) ? value : null),
        [typeof(int)] = ("a whole number that fits 32 bits", text => int.TryParse(text, Whole, Invariant, out var value) ? value : null),
        [typeof(long)] = ("a whole number", text => long.TryParse(text, Whole, Invariant, out var value) ? value : null),
        [typeof(ulong)] = ("a whole number from 0", text => ulong.TryParse(text, Whole, Invariant, out var value) ? value : null),
        [typeof(decimal)] = ("a number such as 2500 or 0.05", text => decimal.TryParse(text, NumberStyles.Float, Invariant, out var value) ? value : null),
        [typeof(double)] = ("a number such as 2500 or 0.05", text => double.TryParse(text, NumberStyles.Float, Invariant, out var value) && double.IsFinite(value) ? value : null),
        [typeof(Uri)] = ("an address such as https://host", text => Uri.TryCreate(text, UriKind.Absolute, out var value) ? value : null),

        // The framework reads 30, and 30:00:00 too, as thirty days.
        [typeof(TimeSpan)] = (
            "a duration such as 00:00:30, or 7.00:00:00 for days",
            text => text.Count(character => character == ':') == 2 && TimeSpan.TryParseExact(text, "c", Invariant, out var value) ? value : null),
    };

    public static bool Covers(Type type) => type.IsEnum || Forms.ContainsKey(type);

    public static string Rule(Type type) => type.IsEnum ? $"one of {string.Join(", ", Enum.GetNames(type))}" : Forms[type].Rule;

    /// <summary>Null if the text is no such value. An enum goes by name only.</summary>
    public static object? Parse(Type type, string text) => type.IsEnum
        ? Enum.GetNames(type).Contains(text.Trim(), StringComparer.OrdinalIgnoreCase) ? Enum.Parse(type, text, ignoreCase: true) : null
        : Forms[type].Parse(type == typeof(string) ? text : text.Trim());
}
