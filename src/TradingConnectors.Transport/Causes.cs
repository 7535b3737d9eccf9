namespace TradingConnectors.Transport;

/// <summary>Turns failures into words that fit inside a sentence.</summary>
internal static class Causes
{
    private const int MaxLength = 300;

    /// <summary>The innermost message: the outer ones of a network failure say only that it failed.</summary>
    public static string Of(Exception exception) => Quote(exception.GetBaseException().Message).TrimEnd('.');

    /// <summary>A server's text on one line and without control characters, cut to a length that suits a log or an event.</summary>
    public static string Quote(string text)
    {
        var shown = text.Length > MaxLength ? text[..(char.IsLowSurrogate(text[MaxLength]) ? MaxLength - 1 : MaxLength)] + "…" : text;
        return string.Concat(shown.ReplaceLineEndings(" ").Select(character => char.IsControl(character) ? ' ' : character)).Trim();
    }
}
