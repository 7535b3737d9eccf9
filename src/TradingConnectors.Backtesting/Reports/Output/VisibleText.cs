using System.Globalization;
using System.Text;

namespace TradingConnectors.Backtesting;

/// <summary>Keeps users' names, tags and paths from acting as anything but text.</summary>
internal static class VisibleText
{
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
