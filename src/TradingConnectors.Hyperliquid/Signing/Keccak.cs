using Org.BouncyCastle.Crypto.Digests;

namespace TradingConnectors.Hyperliquid;

/// <summary>Keccak-256 as Ethereum uses it, which is not SHA3-256.</summary>
internal static class Keccak
{
    public const int Length = 32;

    [ThreadStatic]
    private static KeccakDigest? _digest;

    /// <summary>Hashes two spans as if they were one.</summary>
    public static void Hash(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second, Span<byte> hash)
    {
        var digest = _digest ??= new KeccakDigest(8 * Length);
        digest.BlockUpdate(first);
        digest.BlockUpdate(second);
        digest.DoFinal(hash);
    }

    public static byte[] Hash(ReadOnlySpan<byte> data)
    {
        var hash = new byte[Length];
        Hash(data, [], hash);
        return hash;
    }
}
