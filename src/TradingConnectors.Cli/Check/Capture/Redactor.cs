using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using TradingConnectors.Transport;

namespace TradingConnectors.Cli;

/// <summary>
/// Takes secrets out of text in two ways: by their shape, whoever's they are, and by any stretch of a known one, in hexadecimal
/// or base64, so that one which was cut short or encoded is found too. Not thread-safe.
/// </summary>
internal sealed partial class Redactor
{
    private const string Removed = "[removed]";
    private const int MaxEscapeDepth = 3;

    private readonly Fragments _keys = new();
    private readonly Fragments _identities = new();
    private readonly Dictionary<string, string> _aliases = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _phrases = [];

    /// <summary>Adds a private key, as the user gave it.</summary>
    public void AddKey(string? text)
    {
        if (PastedText.Joined(text) is { } digits)
        {
            _keys.Add(Convert.FromHexString(digits[^64..]));
        }
    }

    public void AddPhrase(string? text)
    {
        if (PastedText.Words(text) is { Length: > 0 } words)
        {
            _phrases.Add(string.Join(@"\W+", words.Select(Regex.Escape)));
        }
    }

    /// <summary>Adds what would tell whose account it is: an address, a public key or a signature.</summary>
    public void AddIdentity(byte[] bytes) => _identities.Add(bytes);

    public void AddIdentity(string text) => _identities.Add(text);

    /// <summary>The text for the user's own terminal, where addresses may show.</summary>
    public string HideKeys(string text)
    {
        text = _phrases.Aggregate(text, (hidden, phrase) => Regex.Replace(hidden, phrase, Removed, RegexOptions.IgnoreCase));
        return Token().Replace(KeyLike().Replace(text, Removed), token => _keys.AreIn(token.Value) ? Removed : token.Value);
    }

    /// <summary>The text for others to read. Each address, hash and id gets an alias that stays the same, so that one order can be followed through the text.</summary>
    public string Anonymize(string text)
    {
        // Most of a capture is prices and field names.
        if (text.Length < Fragments.Length)
        {
            return text;
        }

        text = Identifier().Replace(Unescape(text), found => Alias(found.Value));
        return Token().Replace(HideKeys(text), token => _identities.AreIn(token.Value) || IsEncodedData(token.Value) ? Removed : token.Value);
    }

    /// <summary>A URL likewise, without its password, and without any part of its path or query that looks like a provider's access token.</summary>
    public string Anonymize(Uri url) =>
        $"{url.Scheme}://{url.Authority}{UrlPart().Replace(url.PathAndQuery, part => AccessToken().IsMatch(part.Value) && Anonymize(part.Value) == part.Value ? Removed : Anonymize(part.Value))}";

    private static string Unescape(string text)
    {
        for (var depth = 0; depth < MaxEscapeDepth; depth++)
        {
            text = Escaped().Replace(text, escape => ((char)int.Parse(escape.Groups[1].ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture)).ToString());
        }

        return text;
    }

    // The exchanges' long words have no digits, and their constants have one letter case.
    private static bool IsEncodedData(string token) => token.Length >= 40 && token.Any(char.IsAsciiDigit) && token.Any(char.IsAsciiLetterLower) && token.Any(char.IsAsciiLetterUpper);

    [GeneratedRegex("(0x)?[0-9a-f]{60,}", RegexOptions.IgnoreCase)]
    private static partial Regex KeyLike();

    // A bech32 address, a UUID, or hexadecimal digits that are not the fraction of a decimal number.
    [GeneratedRegex(@"dydx[a-z]{0,10}1[02-9ac-hj-np-z]{10,}|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|0x[0-9a-f]{32,}|(?<![0-9a-f])(?!(?<=\.)[0-9]+(?![0-9a-f]))[0-9a-f]{32,}", RegexOptions.IgnoreCase)]
    private static partial Regex Identifier();

    [GeneratedRegex("[A-Za-z0-9+/_-]{10,}=*")]
    private static partial Regex Token();

    [GeneratedRegex(@"(?:%|\\+u00)([2-7][0-9A-Fa-f])")]
    private static partial Regex Escaped();

    [GeneratedRegex("[^/?&=]+")]
    private static partial Regex UrlPart();

    [GeneratedRegex("^(?=.*[0-9])[A-Za-z0-9_-]{16,}$")]
    private static partial Regex AccessToken();

    private string Alias(string identifier)
    {
        var bare = identifier.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? identifier[2..] : identifier;
        var kind = bare.Length == 40 || bare.StartsWith("dydx", StringComparison.OrdinalIgnoreCase) ? "address" : "id";
        _aliases.TryAdd(bare, $"[{kind} {_aliases.Count + 1}]");
        return _aliases[bare];
    }

    /// <summary>Every stretch of ten characters in the spellings of some secrets, whatever its letter case.</summary>
    private sealed class Fragments
    {
        public const int Length = 10;

        private readonly HashSet<string> _fragments = new(StringComparer.OrdinalIgnoreCase);

        public void Add(byte[] bytes)
        {
            AddBase64(bytes);
            Add(Convert.ToHexStringLower(bytes));
        }

        public void Add(string text)
        {
            AddSpelling(text);
            AddBase64(Encoding.ASCII.GetBytes(text));
            AddBase64(Encoding.ASCII.GetBytes(text.ToUpperInvariant()));
        }

        public bool AreIn(string token)
        {
            var plain = token.Replace('-', '+').Replace('_', '/');
            var fragments = _fragments.GetAlternateLookup<ReadOnlySpan<char>>();
            for (var start = 0; start + Length <= plain.Length; start++)
            {
                if (fragments.Contains(plain.AsSpan(start, Length)))
                {
                    return true;
                }
            }

            return false;
        }

        // Base64 spells the same bytes in three ways, by their place in a longer message.
        private void AddBase64(byte[] bytes)
        {
            for (var skipped = 0; skipped < Math.Min(3, bytes.Length); skipped++)
            {
                AddSpelling(Convert.ToBase64String(bytes.AsSpan(skipped)));
            }
        }

        private void AddSpelling(string spelling)
        {
            for (var start = 0; start + Length <= spelling.Length; start++)
            {
                _fragments.Add(spelling.Substring(start, Length));
            }
        }
    }
}
