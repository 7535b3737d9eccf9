using Nethereum.Signer;
using Secp256k1Net;
using TradingConnectors.Transport;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Finds the address that signed a digest. A signature is r and s, of 32 bytes each.</summary>
internal static class SignerRecovery
{
    private const int ScalarLength = 32;
    private const int AddressLength = 20;

    private static readonly byte[] HalfCurveOrder = Convert.FromHexString("7FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF5D576E7357A4501DDFE92F46681B20A0");

    public static string? Recover(byte[] digest, byte[] signature, byte recoveryId) => Recover(digest, signature, recoveryId, Secp256k1Key.HasNativeSigner);

    public static string? Recover(byte[] digest, byte[] signature, byte recoveryId, bool natively)
    {
        // Whether the exchange accepts a high s is not known, so no client should get used to it.
        var s = signature.AsSpan(ScalarLength);
        if (s.SequenceCompareTo(HalfCurveOrder) > 0 || !s.ContainsAnyExcept((byte)0))
        {
            return null;
        }

        try
        {
            var key = natively ? Secp256k1.RecoverPublicKey(signature, recoveryId, digest, compressed: false) : RecoverPortably(digest, signature, recoveryId);
            return "0x" + Convert.ToHexStringLower(Digests.Keccak(key.AsSpan(1)).AsSpan(^AddressLength));
        }
        catch (Exception)
        {
            // Neither library has an exception type of its own for numbers that are no signature.
            return null;
        }
    }

    private static byte[] RecoverPortably(byte[] digest, byte[] signature, byte recoveryId) =>
        EthECKey.RecoverFromSignature(EthECDSASignatureFactory.FromComponents(signature[..ScalarLength], signature[ScalarLength..]), recoveryId, digest).GetPubKey();
}
