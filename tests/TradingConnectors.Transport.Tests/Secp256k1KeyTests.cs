using System.Security.Cryptography;

namespace TradingConnectors.Transport.Tests;

public sealed class Secp256k1KeyTests
{
    private const string One = "0000000000000000000000000000000000000000000000000000000000000001";

    [Theory]
    [InlineData(One)]
    [InlineData("0x" + One)]
    [InlineData("  0X" + One + "\r\n")]
    [InlineData("00000000 00000000 00000000 00000000 00000000 00000000 00000000 00000001")]
    public void A_key_is_read_as_people_paste_it(string text) =>
        Assert.Equal("0x7e5f4552091a69125d5dfcb7b8c2659029395bdf", Secp256k1Key.Parse(text, "Key").EthereumAddress);

    [Theory]
    [InlineData(null, "missing")]
    [InlineData("0xabcdef12", "has 8 characters")]
    [InlineData("0xabcdef1234abcdef1234abcdef1234abcdef1234", "address")]
    [InlineData("abcdef1234abcdef1234abcdef1234abcdef1234abcdef1234abcdef1234abcg", "not a hexadecimal digit")]
    [InlineData("0000000000000000000000000000000000000000000000000000000000000000", "outside the range")]
    [InlineData("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141", "outside the range")]
    public void A_wrong_key_is_named_and_not_echoed(string? text, string cause)
    {
        var error = Assert.Throws<ArgumentException>(() => Secp256k1Key.Parse(text, "The trading key"));

        Assert.StartsWith("The trading key", error.Message);
        Assert.Contains(cause, error.Message);
        Assert.DoesNotMatch("[0-9a-fA-F]{8}", error.Message);
    }

    [Fact]
    public void A_key_prints_as_its_address() =>
        Assert.Equal("the key of 0x7e5f4552091a69125d5dfcb7b8c2659029395bdf", Secp256k1Key.Parse(One, "Key").ToString());

    [Theory]
    [InlineData(One)]
    [InlineData("00c4f1a2b39d8e7f60514233241506f7e8d9cabbac9d8e7f6051423324150617")]
    [InlineData("7fc4f1a2b39d8e7f60514233241506f7e8d9cabbac9d8e7f6051423324150617")]
    [InlineData("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364140")]
    public void The_native_and_portable_signers_agree_also_on_a_short_r_or_s(string text)
    {
        Assert.SkipUnless(Secp256k1Key.HasNativeSigner, "The native library does not load on this platform.");
        var key = Secp256k1Key.Parse(text, "Key");
        var signed = Enumerable.Range(0, 4000).Select(number =>
        {
            var digest = SHA256.HashData(BitConverter.GetBytes(number));
            var signature = new byte[Secp256k1Key.SignatureLength];
            return (Digest: digest, RecoveryId: key.Sign(digest, signature), Signature: signature);
        });

        foreach (var native in signed.Take(20).Append(signed.First(each => each.Signature[0] == 0)).Append(signed.First(each => each.Signature[32] == 0)))
        {
            var portable = new byte[Secp256k1Key.SignatureLength];
            Array.Fill(portable, (byte)0xff);
            Assert.Equal(native.RecoveryId, key.SignPortably(native.Digest, portable));
            Assert.Equal(native.Signature, portable);
        }
    }
}
