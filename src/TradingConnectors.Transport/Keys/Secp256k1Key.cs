using System.Buffers;
using Nethereum.Signer;
using Secp256k1Net;

namespace TradingConnectors.Transport;

/// <summary>A private key that signs digests, from any thread. No member and no error reveals it.</summary>
internal sealed class Secp256k1Key
{
    public const int SignatureLength = 64;

    private const int ScalarLength = 32;

    private static readonly byte[] CurveOrder = Convert.FromHexString("FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141");

    private readonly byte[] _secret;
    private readonly EthECKey _portable;

    private Secp256k1Key(byte[] secret)
    {
        _secret = secret;
        _portable = new EthECKey(secret, isPrivate: true);
        EthereumAddress = _portable.GetPublicAddress().ToLowerInvariant();
    }

    /// <summary>Whether libsecp256k1 loads on this platform. Where it does not, the portable signer gives the same signatures more slowly.</summary>
    public static bool HasNativeSigner { get; } = NativeSignerLoads();

    /// <summary>The key's address, as <c>0x</c> and 40 lower-case digits.</summary>
    public string EthereumAddress { get; }

    /// <summary>The public key as a compressed point of 33 bytes.</summary>
    public byte[] CompressedPublicKey() => _portable.GetPubKey(compresseed: true);

    /// <summary>Reads 64 hexadecimal digits, with or without <c>0x</c>. White space and quotes are ignored.</summary>
    /// <exception cref="ArgumentException">The text is no key. The message calls it by <paramref name="name"/> and does not quote it.</exception>
    public static Secp256k1Key Parse(string? text, string name)
    {
        if (PastedText.Words(text) is { Length: >= 12 } words && words.All(word => word.All(char.IsAsciiLetter)))
        {
            throw new ArgumentException($"{name} needs 64 hexadecimal digits, but holds words, like a secret phrase.");
        }

        var digits = PastedText.Joined(text).AsSpan();
        if (digits.StartsWith("0x", StringComparison.Ordinal))
        {
            digits = digits[2..];
        }

        if (digits.Length != 2 * ScalarLength)
        {
            throw new ArgumentException(digits.Length switch
            {
                0 => $"{name} is missing: it needs 64 hexadecimal digits.",
                40 => $"{name} has the 40 digits of an address, but a private key has 64.",
                _ => $"{name} needs 64 hexadecimal digits, but has {digits.Length} characters.",
            });
        }

        var secret = new byte[ScalarLength];
        if (Convert.FromHexString(digits, secret, out _, out _) != OperationStatus.Done)
        {
            throw new ArgumentException($"{name} holds a character that is not a hexadecimal digit.");
        }

        if (!secret.AsSpan().ContainsAnyExcept((byte)0) || secret.AsSpan().SequenceCompareTo(CurveOrder) >= 0)
        {
            throw new ArgumentException($"{name} is outside the range of secp256k1 keys.");
        }

        return new Secp256k1Key(secret);
    }

    /// <summary>Signs a 32-byte digest by RFC 6979 with a low s, writes r and s as 32 bytes each, and returns the recovery id.</summary>
    public int Sign(ReadOnlySpan<byte> digest, Span<byte> signature) =>
        HasNativeSigner ? SignNatively(digest, _secret, signature) : SignPortably(digest, signature);

    /// <summary>Does what <see cref="Sign"/> does, without the native library.</summary>
    public int SignPortably(ReadOnlySpan<byte> digest, Span<byte> signature)
    {
        // EthECKey.SignRecoverable would be faster, but it is process-wide and throws for a key whose first byte is zero.
        var signed = _portable.SignAndCalculateV(digest.ToArray());
        WriteScalar(signed.R, signature[..ScalarLength]);
        WriteScalar(signed.S, signature[ScalarLength..SignatureLength]);
        return signed.V[0] - 27;
    }

    public override string ToString() => $"the key of {EthereumAddress}";

    private static int SignNatively(ReadOnlySpan<byte> digest, ReadOnlySpan<byte> secret, Span<byte> signature)
    {
        var (compact, recoveryId) = Secp256k1.SignRecoverable(digest, secret);
        compact.CopyTo(signature);
        return recoveryId;
    }

    // Nethereum gives r and s as numbers, which can be shorter than 32 bytes or carry a sign byte.
    private static void WriteScalar(ReadOnlySpan<byte> number, Span<byte> destination)
    {
        number = number.TrimStart((byte)0);
        destination.Clear();
        number.CopyTo(destination[^number.Length..]);
    }

    private static bool NativeSignerLoads()
    {
        Span<byte> one = stackalloc byte[ScalarLength];
        one[^1] = 1;
        try
        {
            SignNatively(one, one, stackalloc byte[SignatureLength]);
            return true;
        }
        catch (Exception)
        {
            // The loader has no exception type of its own, and every failure has the same remedy.
            return false;
        }
    }
}
