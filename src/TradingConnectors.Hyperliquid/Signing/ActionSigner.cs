using System.Buffers;
using MessagePack;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>Turns an action into the signed body of a request. It is thread-safe.</summary>
internal sealed class ActionSigner(Secp256k1Key key, HyperliquidNetwork network, string? vault)
{
    [ThreadStatic]
    private static ArrayBufferWriter<byte>? _packed;

    private readonly byte[] _vaultBytes = vault is null ? [] : Convert.FromHexString(vault.AsSpan(2));

    public byte[] Sign(ExchangeAction action, long nonce, long? expiresAfter)
    {
        var packed = _packed ??= new ArrayBufferWriter<byte>();
        packed.ResetWrittenCount();
        var writer = new MessagePackWriter(packed);
        action.Write(ref writer);
        writer.Flush();

        Span<byte> hash = stackalloc byte[Keccak.Length];
        Span<byte> digest = stackalloc byte[Keccak.Length];
        Span<byte> signature = stackalloc byte[Secp256k1Key.SignatureLength];
        ActionHash.Compute(packed.WrittenSpan, nonce, _vaultBytes, expiresAfter, hash);
        AgentDigest.Compute(hash, network, digest);
        var recoveryId = key.Sign(digest, signature);
        return SignedBody.Write(packed.WrittenMemory, nonce, signature, recoveryId, vault, expiresAfter);
    }
}
