using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;

namespace TradingConnectors.Hosting.Tests;

/// <summary>The venues' own constructors, with no host.</summary>
public sealed class PastedKeyTests
{
    private const string Half = "7fc4f1a2b39d8e7f6051423324150617";
    private const string Key = Half + Half;
    private const string Eleven = "legal winner thank year wave sausage worth useful legal winner thank";
    private const string Phrase = Eleven + " yellow";

    [Theory]
    [InlineData($"\"0x{Key}\"")]
    [InlineData($" '{Key}'\r\n")]
    [InlineData($"\u201C0X{Key}\u201D,")]
    [InlineData($"\uFEFF`{Half}\n\u200B{Half}`\u00A0")]
    public void A_pasted_key_is_the_same_key(string pasted)
    {
        Assert.Equal(new DydxVenue(new() { PrivateKey = Key }).Address, new DydxVenue(new() { PrivateKey = pasted, Mnemonic = "\"\"" }).Address);
        Assert.Equal(Account(new() { PrivateKey = Key }), Account(new() { PrivateKey = pasted }));
    }

    [Theory]
    [InlineData($"\"{Phrase}\"")]
    [InlineData($"\uFEFF'{Eleven}\r\n\tYELLOW' ")]
    [InlineData($"\u2018{Eleven},\u00A0Yel\u00ADlow\u2019")]
    public void A_pasted_phrase_is_the_same_phrase(string pasted) =>
        Assert.Equal(new DydxVenue(new() { Mnemonic = Phrase }).Address, new DydxVenue(new() { Mnemonic = pasted }).Address);

    [Fact]
    public void An_address_may_be_in_quotes_too()
    {
        var address = new DydxVenue(new() { Mnemonic = Phrase }).Address;

        Assert.Equal(address, new DydxVenue(new() { PrivateKey = Key, AccountAddress = $"\"{address}\"", AuthenticatorId = 1 }).Address);
        Assert.Equal($"0x{Key[..40]}", Account(new() { PrivateKey = Key, AccountAddress = $"'0x{Key[..40]}'" }));
    }

    [Fact]
    public void A_key_and_a_phrase_in_each_others_place_are_named_as_such()
    {
        Assert.Equal(
            "DydxOptions.Mnemonic looks like a private key, not a phrase: give it as PrivateKey.",
            Assert.Throws<ArgumentException>(() => new DydxVenue(new() { Mnemonic = $"0x{Key}" })).Message);
        Assert.Equal(
            "HyperliquidOptions.PrivateKey needs 64 hexadecimal digits, but holds words, like a secret phrase.",
            Assert.Throws<ArgumentException>(() => new HyperliquidVenue(new() { PrivateKey = Phrase })).Message);
    }

    private static string Account(HyperliquidOptions options) => new Hyperliquid.VenueSettings(options).User;
}
