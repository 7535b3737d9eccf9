using System.Text.RegularExpressions;

namespace TradingConnectors.Cli;

/// <summary>Keeps a spreadsheet from taking text for a formula, a number, a date or a truth value. Quotes alone do not.</summary>
internal static partial class SpreadsheetText
{
    /// <summary>
    /// Puts an apostrophe before text that could be taken for something else. Text that starts with one gets another, so a
    /// program can always undo it. Control characters but tabs and line breaks are spelt out, since the CSV may go to a terminal.
    /// </summary>
    public static string Protect(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return "";
        }

        var printable = Control().Replace(text, match => UserText.Escape(match.Value));
        return char.IsLetter(printable[0]) && !ValueInWords().IsMatch(printable) ? printable : $"'{printable}";
    }

    [GeneratedRegex(@"[\p{Cc}-[\t\r\n]]")]
    private static partial Regex Control();

    // Such as TRUE, "March 5", SEPT2, "Mon, 5 Jan" and "USD 100".
    [GeneratedRegex(
        """
        ^( (true|false|nan|inf|infinity) \s*$
         | (jan|january|feb|february|mar|march|apr|april|may|june?|july?|aug|august|sept?|september|oct|october|nov|november|dec|december) \W*\d
         | (mon|tues?|wed|wednes|thu|thurs?|fri|sat|satur|sun)(day)? \W+\w
         | (usd|eur|gbp|chf|jpy) \W*\d )
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex ValueInWords();
}
