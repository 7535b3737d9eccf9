using System.Text;

namespace TradingConnectors.Hosting.Tests;

/// <summary>Finds a key or a phrase, or a telling part of one, in any of the forms that a leak would have.</summary>
internal sealed class SecretSearch
{
    private const int BytesThatTell = 9;
    private const int WordsThatTell = 3;

    private readonly List<(string Form, string Text)> _exact = [];
    private readonly List<(string Form, string Text)> _loose = [];

    /// <param name="secrets">Each is hexadecimal digits, right or wrong, or words with spaces between them.</param>
    public SecretSearch(params string[] secrets)
    {
        foreach (var secret in secrets.Select(secret => secret.StartsWith("0x", StringComparison.Ordinal) ? secret[2..] : secret))
        {
            _exact.AddRange(Runs(Encoding.UTF8.GetBytes(secret), 24).SelectMany(Base64));
            if (secret.Contains(' '))
            {
                _loose.AddRange(Runs(secret.Split(' '), WordsThatTell).Select(words => ("words", Loosen(string.Concat(words)))));
                continue;
            }

            _loose.AddRange(Runs(secret.ToCharArray(), 2 * BytesThatTell).Select(digits => ("hex", Loosen(new string(digits)))));
            var bytes = secret.Length % 2 == 0 && secret.All(char.IsAsciiHexDigit) ? Convert.FromHexString(secret) : [];
            _exact.AddRange(Runs(bytes, BytesThatTell).SelectMany(run => Base64(run).Append(("raw", Encoding.Latin1.GetString(run)))));
        }
    }

    /// <summary>The forms in which a secret is there.</summary>
    public string[] In(byte[] evidence)
    {
        var text = Encoding.Latin1.GetString(evidence);
        return [.. Found(_exact, text).Union(Found(_loose, Loosen(text)))];
    }

    public string[] In(string evidence) => In(Encoding.UTF8.GetBytes(evidence));

    private static IEnumerable<string> Found(List<(string Form, string Text)> needles, string text) =>
        needles.Where(needle => text.Contains(needle.Text, StringComparison.Ordinal)).Select(needle => needle.Form);

    // A run begins at every offset, so one of them is aligned with the base64 of whatever holds the secret.
    private static IEnumerable<T[]> Runs<T>(T[] whole, int length) =>
        Enumerable.Range(0, Math.Max(0, whole.Length - length + 1)).Select(start => whole[start..(start + length)]);

    private static (string Form, string Text)[] Base64(byte[] run) =>
        [("base64", Convert.ToBase64String(run)), ("base64", System.Buffers.Text.Base64Url.EncodeToString(run))];

    // Letter case, separators and the zero bytes of UTF-16 make no difference.
    private static string Loosen(string text) => string.Concat(text.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
}
