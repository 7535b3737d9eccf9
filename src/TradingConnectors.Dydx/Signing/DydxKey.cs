using Google.Protobuf;
using NBitcoin;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>A signing key with its address. No member and no error reveals the key or its words.</summary>
internal sealed class DydxKey
{
    private static readonly KeyPath FirstCosmosAccount = KeyPath.Parse("m/44'/118'/0'/0/0");

    private readonly Secp256k1Key _key;

    private DydxKey(Secp256k1Key key)
    {
        _key = key;
        PublicKey = ByteString.CopyFrom(key.CompressedPublicKey());
        Address = DydxAddress.Of(PublicKey.Span);
    }

    /// <summary>The compressed point.</summary>
    public ByteString PublicKey { get; }

    public string Address { get; }

    /// <exception cref="ArgumentException">The text is no key. The message calls it by <paramref name="name"/> and does not quote it.</exception>
    public static DydxKey FromPrivateKey(string text, string name) => new(Secp256k1Key.Parse(text, name));

    /// <summary>Reads an English BIP-39 phrase, whatever its case, spacing and quotes.</summary>
    /// <exception cref="ArgumentException">The text is no phrase. The message calls it by <paramref name="name"/> and does not quote it.</exception>
    public static DydxKey FromMnemonic(string text, string name)
    {
        var words = PastedText.Words(text);
        if (words is [{ Length: 64 or 66 }])
        {
            throw new ArgumentException($"{name} looks like a private key, not a phrase: give it as {nameof(DydxOptions.PrivateKey)}.");
        }

        if (words.Length is not (12 or 15 or 18 or 21 or 24))
        {
            throw new ArgumentException($"{name} needs 12, 15, 18, 21 or 24 words, but has {words.Length}.");
        }

        // The library's own error would quote the word.
        var unknown = Array.FindIndex(words, word => !Wordlist.English.WordExists(word, out _));
        if (unknown >= 0)
        {
            throw new ArgumentException($"Word {unknown + 1} of {name} is not in the English BIP-39 list.");
        }

        var phrase = new Mnemonic(string.Join(' ', words), Wordlist.English);
        if (!phrase.IsValidChecksum)
        {
            throw new ArgumentException($"The checksum of {name} is wrong: a word is mistaken or out of place.");
        }

        return FromPrivateKey(phrase.DeriveExtKey().Derive(FirstCosmosAccount).PrivateKey.ToHex(), name);
    }

    /// <summary>Writes r and s, 32 bytes each.</summary>
    public void Sign(ReadOnlySpan<byte> digest, Span<byte> signature) => _key.Sign(digest, signature);

    public override string ToString() => $"the key of {Address}";
}
