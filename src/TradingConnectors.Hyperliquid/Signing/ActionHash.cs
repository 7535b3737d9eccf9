using System.Buffers.Binary;

namespace TradingConnectors.Hyperliquid;

/// <summary>The hash that binds an action to its nonce, vault and deadline.</summary>
internal static class ActionHash
{
    private const int MaxSuffixLength = 8 + 1 + 20 + 1 + 8;

    /// <summary>Hashes an action in MessagePack. The vault is 20 bytes, or empty for none.</summary>
    public static void Compute(ReadOnlySpan<byte> action, long nonce, ReadOnlySpan<byte> vault, long? expiresAfter, Span<byte> hash)
    {
        Span<byte> suffix = stackalloc byte[MaxSuffixLength];
        BinaryPrimitives.WriteInt64BigEndian(suffix, nonce);
        var length = sizeof(long);
        suffix[length++] = vault.IsEmpty ? (byte)0 : (byte)1;
        vault.CopyTo(suffix[length..]);
        length += vault.Length;
        if (expiresAfter is { } deadline)
        {
            suffix[length++] = 0;
            BinaryPrimitives.WriteInt64BigEndian(suffix[length..], deadline);
            length += sizeof(long);
        }

        Keccak.Hash(action, suffix[..length], hash);
    }
}
