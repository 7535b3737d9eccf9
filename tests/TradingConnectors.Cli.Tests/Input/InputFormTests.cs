using System.Globalization;
using System.Numerics;
using System.Text;

namespace TradingConnectors.Cli.Tests;

public class InputFormTests
{
    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16le", false)]
    [InlineData("utf-16le", true)]
    [InlineData("utf-16be", false)]
    [InlineData("utf-16be", true)]
    [InlineData("utf-32le", false)]
    [InlineData("utf-32le", true)]
    [InlineData("utf-32be", false)]
    [InlineData("utf-32be", true)]
    public void Each_encoding_is_read_with_and_without_its_mark(string name, bool isMarked)
    {
        var encoding = Encoding.GetEncoding(name);

        var root = Sample.Read([.. isMarked ? encoding.GetPreamble() : [], .. encoding.GetBytes("""{"name":"Zoë 市場 🙂"}""")]);

        Assert.Equal("Zoë 市場 🙂", root.AsObject("name").Required("name").AsString());
    }

    [Theory]
    [InlineData("// first\r\n{\r\n\"sizes\": [1, 2]\r\n}\r\n")]
    [InlineData("// first\r{\r\"sizes\": [1, 2]\r}")]
    [InlineData("/* a\n b */ {\"sizes\": /* c */ [1, // d\n 2]} // last")]
    [InlineData("{\"sizes\": [1, 2,],}")]
    [InlineData("{\"sizes\": [1, 2, /* none */], // none\n}")]
    [InlineData("{\"SIZES\": [1, 2]}")]
    public void Line_ends_comments_trailing_commas_and_the_case_of_keys_change_nothing(string text) =>
        Assert.Equal([1, 2], Sample.Read(text).AsObject("sizes").Required("sizes").AsList().Select(item => item.AsInteger<int>()));

    [Theory]
    [InlineData("9007199254740993", "9007199254740993")]
    [InlineData("-340282366920938463463374607431768211457", "-340282366920938463463374607431768211457")]
    [InlineData("12.000", "12")]
    [InlineData("1.8446744073709551617E+19", "18446744073709551617")]
    [InlineData("1200e-2", "12")]
    [InlineData("0.05e2", "5")]
    [InlineData("-0", "0")]
    [InlineData("0e99999999999", "0")]
    public void A_whole_number_is_exact_in_any_notation(string text, string value) =>
        Assert.Equal(BigInteger.Parse(value, CultureInfo.InvariantCulture), Sample.Read(text).AsBigInteger());

    [Theory]
    [InlineData("0.1", "0.1")]
    [InlineData("\"60000.50\"", "60000.5")]
    [InlineData("-25e-4", "-0.0025")]
    [InlineData("0.1234567890123456789012345678", "0.1234567890123456789012345678")]
    public void A_decimal_is_exact_as_a_number_or_a_string(string text, string value) =>
        Assert.Equal(decimal.Parse(value, CultureInfo.InvariantCulture), Sample.Read(text).AsDecimal(-1, 100_000));

    [Fact]
    public void Null_stands_for_an_optional_key_left_out() => Assert.Null(Sample.Read("""{"size":null}""").AsObject("size").Optional("size"));

    [Theory]
    [InlineData("BUY", 1)]
    [InlineData("ask", 2)]
    [InlineData("Ask", 3)]
    public void A_name_is_found_in_any_case_and_its_exact_spelling_wins(string name, int value) =>
        Assert.Equal(value, Sample.Read($"\"{name}\"").AsName(Sample.Names));
}
