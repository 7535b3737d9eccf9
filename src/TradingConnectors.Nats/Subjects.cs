using System.Text;

namespace TradingConnectors.Nats;

/// <summary>Where one stream of events lives on the broker.</summary>
/// <param name="Own">Where it is published.</param>
/// <param name="UnderAnyName">Where earlier runs published it, whatever their connector was called.</param>
internal sealed record Subjects(string Own, string UnderAnyName)
{
    private const int MaxTokenLength = 100;

    /// <exception cref="ArgumentException">The connector's name is too long.</exception>
    public static Subjects Of(string prefix, Connector connector) => connector.Name.Length <= MaxTokenLength
        ? new($"{prefix}.{Escape(connector.Name)}.{connector.StreamId}", $"{prefix}.*.{connector.StreamId}")
        : throw new ArgumentException("A connector that publishes to NATS needs a name of at most 100 characters.");

    public static bool IsPlain(string? token) => token is { Length: > 0 and <= MaxTokenLength } && token.All(IsPlain);

    /// <summary>Whether one of a stream's subjects matches <see cref="Own"/>. A * stands for one token, and a final &gt; for one or more.</summary>
    public bool IsTakenBy(string pattern)
    {
        var (wanted, own) = (pattern.Split('.'), Own.Split('.'));
        return (wanted[^1] == ">" ? wanted.Length <= own.Length : wanted.Length == own.Length)
            && wanted.Zip(own).All(tokens => tokens.First is "*" or ">" || tokens.First == tokens.Second);
    }

    private static bool IsPlain(char character) => char.IsAsciiLetterOrDigit(character) || character is '-' or '_';

    // A dot, a wildcard, a space or a line break would change the subject or the protocol's line.
    private static string Escape(string name) =>
        string.Concat(Encoding.UTF8.GetBytes(name).Select(unit => IsPlain((char)unit) ? $"{(char)unit}" : $"%{Convert.ToHexString([unit])}"));
}
