using System.Text;
using System.Text.Json;

namespace TradingConnectors.Transport.Tests;

public sealed class JsonTextTests
{
    [Theory]
    [InlineData(@"a\ud800b", "a\uFFFDb")]
    [InlineData(@"\uDC00\ud83d\u0041", "\uFFFD\uFFFDA")]
    [InlineData(@"\ud83d\ud83d\ude00", "\uFFFD😀")]
    [InlineData(@"\\ud800\\\ud800", "\\ud800\\\uFFFD")]
    [InlineData(@"é\u00e9", "éé")]
    public void Half_of_a_surrogate_pair_is_replaced_and_nothing_else(string escaped, string text) =>
        Assert.Equal(text, JsonElement.Parse(JsonText.Mend(Encoding.UTF8.GetBytes($"\"{escaped}\"")).Span).GetString());

    [Fact]
    public void Bytes_that_are_no_UTF8_are_replaced_without_the_quote_after_them() =>
        Assert.Equal("a\uFFFD", JsonElement.Parse(JsonText.Mend((byte[])[.. "\"a"u8, 0xE2, 0x82, .. "\""u8]).Span).GetString());
}
