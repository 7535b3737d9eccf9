using System.Security.Cryptography;
using Google.Protobuf;
using NBitcoin.Crypto;
using TradingConnectors.Dydx.Protos.Transactions;
using TradingConnectors.Transport;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>What a transaction's signature covers.</summary>
internal static class SignDigest
{
    public static byte[] Of(TxRaw transaction, string chainId, ulong accountNumber) => SHA256.HashData(new SignDoc
    {
        BodyBytes = transaction.BodyBytes,
        AuthInfoBytes = transaction.AuthInfoBytes,
        ChainId = chainId,
        AccountNumber = accountNumber,
    }.ToByteArray());

    /// <summary>Judges a signature as a node does, which refuses an s in the upper half of the group.</summary>
    public static bool IsSignedBy(byte[] digest, ByteString signature, ByteString compressedPublicKey) =>
        signature.Length == Secp256k1Key.SignatureLength
        && NBitcoin.PubKey.TryCreatePubKey(compressedPublicKey.ToByteArray(), out var key)
        && ECDSASignature.TryParseFromCompact(signature.ToByteArray(), out var parsed)
        && parsed.IsLowS
        && key.Verify(new NBitcoin.uint256(digest), parsed);
}
