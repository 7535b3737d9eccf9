using System.Text;

namespace TradingConnectors.Cli.Tests;

public class InputRefusalTests
{
    [Theory]
    [InlineData("", "f:1:1: at $, the file is empty.")]
    [InlineData("\ufeff \r\n// nothing\n", "f:1:1: at $, the file is empty.")]
    [InlineData("{}\n{}", "f:2:1: at $, more text follows the end of the JSON.")]
    [InlineData("{\"a\":1} ]", "f:1:9: at $, more text follows the end of the JSON.")]
    [InlineData("{\"a\":[1,", "f:1:8: at $.a, the file ends before its JSON is complete.")]
    [InlineData("{\"a\":\"b", "f:1:8: at $.a, the file ends before its JSON is complete.")]
    [InlineData("{\r\n/* é\r\n */ \"é\": [NaN]\r\n}", "f:3:11: at $[\"é\"], the JSON is not valid at \"NaN]\".")]
    [InlineData("{\"a\":1 \"b\":2}", "f:1:8: at $, the JSON is not valid at \"\"b\":2}\".")]
    [InlineData("{\"a\":[{\"b\":1,\n \"b\":2}]}", "f:2:2: at $.a[0].b, the key \"b\" is repeated.")]
    [InlineData("{\"a\":\"\\ud800\"}", "f:1:6: at $.a, the string holds an escape for half of a character.")]
    public void Text_that_is_not_one_json_value_is_refused_at_its_place(string text, string message) =>
        Assert.Equal(message, Refusal(() => Sample.Read(text)));

    [Theory]
    [InlineData("{\"quantms\":1}", "f:1:2: at $.quantms, the key \"quantms\" is unknown; the nearest is \"quantums\".")]
    [InlineData("{\"colour\":1}", "f:1:2: at $.colour, the key \"colour\" is unknown; the keys are \"quantums\", \"side\".")]
    [InlineData("{\"side\":1,\"Side\":1}", "f:1:11: at $.Side, the key \"Side\" is repeated.")]
    [InlineData(" {\"side\":1}", "f:1:2: at $, the key \"quantums\" is missing.")]
    [InlineData("[1]", "f:1:1: at $, expected an object but found a list of 1.")]
    public void An_object_takes_each_of_its_keys_once_and_no_other(string text, string message) =>
        Assert.Equal(message, Refusal(() => Sample.Read(text).AsObject("quantums", "side").Required("quantums")));

    [Theory]
    [InlineData("-1")]
    [InlineData("18446744073709551616")]
    [InlineData("1.5")]
    [InlineData("1.0000000000000000000000000000001")]
    [InlineData("1e-1")]
    [InlineData("1e2000000000")]
    [InlineData("1e99999999999")]
    [InlineData("null")]
    [InlineData("true")]
    public void An_integer_has_to_be_whole_and_in_range(string text) => Assert.Equal(
        $"f:1:1: at $, expected a whole number from 0 to 18446744073709551615 but found {text}.",
        Refusal(() => Sample.Read(text).AsInteger<ulong>()));

    [Theory]
    [InlineData("10.5", "a number from 0 to 10")]
    [InlineData("\"1,5\"", "a number from 0 to 10")]
    [InlineData("[]", "a number from 0 to 10")]
    [InlineData("1e-40", "28 decimal places")]
    [InlineData("0.12345678901234567890123456789012", "28 decimal places")]
    public void A_decimal_is_refused_rather_than_rounded(string text, string words) =>
        Assert.Contains(words, Refusal(() => Sample.Read(text).AsDecimal(0, 10)));

    [Fact]
    public void A_wrong_type_is_named_beside_the_right_one()
    {
        Assert.EndsWith("expected a string but found 5.", Refusal(() => Sample.Read("5").AsString()));
        Assert.EndsWith("expected true or false but found the string \"yes\".", Refusal(() => Sample.Read("\"yes\"").AsBoolean()));
        Assert.EndsWith("expected a list but found an object.", Refusal(() => Sample.Read("{}").AsList()));
        Assert.EndsWith("but found the string \"5\".", Refusal(() => Sample.Read("\"5\"").AsInteger<int>()));
    }

    [Theory]
    [InlineData("hold", "the word \"hold\" is unknown; the choices are \"buy\", \"ask\", \"Ask\".")]
    [InlineData("ASK", "the word \"ASK\" could be any of \"ask\", \"Ask\".")]
    public void A_name_is_never_guessed(string name, string words) => Assert.EndsWith(words, Refusal(() => Sample.Read($"\"{name}\"").AsName(Sample.Names)));

    [Fact]
    public void Bytes_that_are_not_text_are_refused_at_their_place()
    {
        Assert.Equal("f:2:4: the text is not valid UTF-8; save the file as UTF-8.", Refusal(() => Sample.Read(Encoding.Latin1.GetBytes("[\n\"Zoë\"]"))));
        Assert.StartsWith("f:1:3: the text is not valid UTF-16LE", Refusal(() => Sample.Read([.. Encoding.Unicode.GetBytes("[]"), 10])));
        Assert.StartsWith("f:1:2: the text is not valid UTF-16BE", Refusal(() => Sample.Read([0, (byte)'"', 0xD8, 0, 0, (byte)'"'])));
    }

    [Fact]
    public void Nesting_has_a_limit()
    {
        static string Nest(int depth) => new string('[', depth) + new string(']', depth);

        Assert.Single(Sample.Read(Nest(32)).AsList());
        Assert.Matches(@"^f:1:33: .*the limit of 32 levels\.$", Refusal(() => Sample.Read(Nest(33))));
    }

    [Fact]
    public void Digits_have_a_limit()
    {
        Assert.Equal(1, Sample.Read(new string('9', 100)).AsBigInteger().Sign);
        Assert.EndsWith($"at most 100 digits but found {new string('9', 40)}....", Refusal(() => Sample.Read(new string('9', 101)).AsBigInteger()));
    }

    [Fact]
    public void The_size_has_a_limit() =>
        Assert.Equal("f: the file is larger than the limit of 64 MiB.", Refusal(() => Sample.Read(new byte[InputFile.MaxBytes + 1])));

    [Fact]
    public void The_number_of_values_has_a_limit() => Assert.EndsWith(
        "at $[1999999], the file holds more than the limit of 2000000 values.",
        Refusal(() => Sample.Read($"[{string.Concat(Enumerable.Repeat("null,", InputParser.MaxValues))}]")));

    [Fact]
    public void Damaged_text_is_read_or_refused_and_never_crashes_the_reader()
    {
        var whole = Encoding.UTF8.GetBytes("// é\r\n{\"a\": [1.5e3, -2, true, null,], /* b\n */ \"c\\u00e9\\n\": {\"d\": \"🙂\"}} // e");
        var random = new Random(1);
        for (var round = 0; round < 3000; round++)
        {
            var damaged = whole[..random.Next(1, whole.Length + 1)];
            damaged[random.Next(damaged.Length)] = round % 2 == 0 ? whole[random.Next(whole.Length)] : (byte)random.Next(256);

            Assert.True(Record.Exception(() => Sample.Read(damaged)) is null or CommandException, Convert.ToHexString(damaged));
        }
    }

    private static string Refusal(Func<object> read) => Assert.Throws<CommandException>(read).Message;
}
