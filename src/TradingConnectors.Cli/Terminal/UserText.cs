using System.Globalization;
using System.Text;

namespace TradingConnectors.Cli;

/// <summary>Makes what a user wrote fit to be shown in a message.</summary>
internal static class UserText
{
    private const int MaxQuoted = 40;
    private const int MaxListed = 20;

    public static string Quote(string text) => $"\"{Cut(text)}\"";

    public static string Cut(string text) => Cut(text, MaxQuoted);

    public static string Cut(string text, int length) =>
        text.Length <= length ? text : $"{text[..(char.IsLowSurrogate(text[length]) ? length - 1 : length)]}...";

    /// <summary>The names with commas between them, and only the first of a long list.</summary>
    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MaxListed).Select(Quote)) + (names.Count > MaxListed ? ", ..." : "");

    /// <summary>Spells out each character that could steer a terminal, break the line or hide from the reader.</summary>
    public static string Escape(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var escaped = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            var units = rune.ToString();
            escaped.Append(IsVisible(rune) ? units : string.Concat(units.Select(unit => $"\\u{(int)unit:x4}")));
        }

        return escaped.ToString();
    }

    private static bool IsVisible(Rune rune) =>
        rune.Value == ' ' || !(Rune.IsControl(rune) || Rune.IsWhiteSpace(rune) || Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format);
}
