using System.Globalization;

namespace TradingConnectors.Backtesting;

/// <summary>Shows what a file holds in a message.</summary>
internal static class MessageText
{
    private const int MaxQuoted = 40;

    /// <summary>The text in quotes, cut short, and without anything that could steer a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text[..Math.Min(text.Length, MaxQuoted)].ToArray().Select(letter => IsVisible(letter) ? letter : '?');
        return $"\"{string.Concat(shown)}{(text.Length > MaxQuoted ? "..." : "")}\"";
    }

    public static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    private static bool IsVisible(char letter) =>
        !char.IsControl(letter) && char.GetUnicodeCategory(letter) is not (UnicodeCategory.Format or UnicodeCategory.Surrogate or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator);
}
