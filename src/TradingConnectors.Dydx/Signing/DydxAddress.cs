using NBitcoin.Crypto;
using NBitcoin.DataEncoders;

namespace TradingConnectors.Dydx;

/// <summary>Account addresses: bech32 over the hash of a public key.</summary>
internal static class DydxAddress
{
    private const int HashLength = 20;

    private static readonly Bech32Encoder Bech32 = CreateEncoder();

    public static string Of(ReadOnlySpan<byte> compressedPublicKey) =>
        Bech32.EncodeData(Hashes.Hash160(compressedPublicKey.ToArray()).ToBytes(), Bech32EncodingType.BECH32);

    /// <summary>Whether the text is an address in its one spelling, which is lower case.</summary>
    public static bool IsValid(string text)
    {
        try
        {
            var hash = Bech32.DecodeDataRaw(text, out _);
            return hash.Length == HashLength && Bech32.EncodeData(hash, Bech32EncodingType.BECH32) == text;
        }
        catch (FormatException)
        {
            return false;
        }
    }

    private static Bech32Encoder CreateEncoder()
    {
        var encoder = Encoders.Bech32("dydx");
        encoder.SquashBytes = true;
        return encoder;
    }
}
