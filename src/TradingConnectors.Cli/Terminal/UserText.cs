using TradingConnectors.Backtesting;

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

    /// <inheritdoc cref="VisibleText.Escape"/>
    public static string Escape(string text) => VisibleText.Escape(text);
}
