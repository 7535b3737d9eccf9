using System.Globalization;

namespace TradingConnectors.Transport;

/// <summary>Reads keys, phrases and addresses as they arrive from a clipboard or an environment file.</summary>
internal static class PastedText
{
    // An environment file often keeps its quotes, a list its commas, and a word processor curls quotes.
    private const string Punctuation = "\"'`\u2018\u2019\u201C\u201D\u201E,;";

    /// <summary>The words in lower case, without quotes, commas and invisible characters such as a byte order mark.</summary>
    public static string[] Words(string? text) => string
        .Concat((text ?? "").Where(IsVisible).Select(character => Punctuation.Contains(character) ? ' ' : char.ToLowerInvariant(character)))
        .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The words run together; null if there are none.</summary>
    public static string? Joined(string? text) => Words(text) is { Length: > 0 } words ? string.Concat(words) : null;

    private static bool IsVisible(char character) => char.GetUnicodeCategory(character) != UnicodeCategory.Format;
}
