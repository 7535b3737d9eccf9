using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace TradingConnectors.Transport;

/// <summary>
/// The JSON parser lets bad UTF-8 and halves of surrogate pairs through, and throws whenever such a string is later compared,
/// read or quoted. Refusing the message would let one odd name, in a field that nobody reads, keep back a whole list.
/// </summary>
internal static partial class JsonText
{
    /// <summary>The message with U+FFFD in place of whatever is no text. A sound one is not copied, unless it has escapes.</summary>
    public static ReadOnlyMemory<byte> Mend(ReadOnlyMemory<byte> json) =>
        Utf8.IsValid(json.Span) && json.Span.IndexOf(@"\u"u8) < 0
            ? json
            : Encoding.UTF8.GetBytes(Escapes().Replace(Encoding.UTF8.GetString(json.Span), escape => escape.Groups["half"].Success ? @"\uFFFD" : escape.Value));

    // An escaped backslash and a whole pair are matched too, so that no part of either passes for a half.
    [GeneratedRegex(@"\\\\|\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}|(?<half>\\u[dD][89a-fA-F][0-9a-fA-F]{2})")]
    private static partial Regex Escapes();
}
