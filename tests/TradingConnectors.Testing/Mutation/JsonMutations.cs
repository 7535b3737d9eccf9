using System.Text;
using System.Text.Json;

namespace TradingConnectors.Testing;

/// <summary>Changes one value or member of a JSON text. It edits the bytes, because a document could hold neither a repeated name nor bad text.</summary>
internal static class JsonMutations
{
    private static readonly string[] OtherTypes = ["null", "null", "true", "false", "0", "\"\"", "[]", "{}", "[null]", "[[]]", "[{}]"];

    public static byte[] Apply(Random random, byte[] json)
    {
        if (ValuesOf(json) is not [_, ..] values)
        {
            return ByteMutations.Apply(random, json);
        }

        var (member, start, end) = random.Pick(values);
        return random.Next(20) switch
        {
            0 or 1 => Drop(json, member, end),
            2 => json.Splice(member, member, [.. json[member..end], .. ","u8]),
            3 or 4 => json.Splice(start, end, Utf8(random.Pick(OtherTypes))),
            5 => json.Splice(start, end, Nested(json[start..end], random.Pick([1, 20, 70, 5000]))),
            6 => Lengthen(random, json, values),
            7 => SpoilText(random, json, random.Pick([member, start])),
            8 when random.Pick(values) is var other => json.Splice(start, end, json.AsSpan(other.Start..other.End)),
            9 => json.Splice(member, member, member == start ? "null,"u8 : "\"unheardOf\":{\"coin\":1},"u8),
            < 13 => json.Splice(start, end, Odd(random, json[start..end])),
            _ => ChangeNumber(random, json, values),
        };
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Nested(byte[] value, int depth) => [.. Utf8(new('[', depth)), .. value, .. Utf8(new(']', depth))];

    private static byte[] Drop(byte[] json, int member, int end) =>
        end < json.Length && json[end] == ',' ? json.Splice(member, end + 1, []) : json.Splice(member > 0 && json[member - 1] == ',' ? member - 1 : member, end, []);

    private static byte[] SpoilText(Random random, byte[] json, int at) => json.Splice(at + 1, at + 1, random.Pick(ByteMutations.BadText));

    private static byte[] Lengthen(Random random, byte[] json, List<Value> values)
    {
        var items = values.FindAll(value => value.Member == value.Start && value.Start > 0);
        var (member, _, end) = random.Pick(items.Count > 0 ? items : values);
        return json.Splice(member, member, [.. random.Repeated([.. json[member..end], .. ","u8])]);
    }

    private static byte[] ChangeNumber(Random random, byte[] json, List<Value> values)
    {
        var numbers = values.FindAll(value => json.AsSpan(value.Start..value.End).Trim((byte)'"') is [>= (byte)'0' and <= (byte)'9', ..] and not [_, (byte)'x', ..]);
        var (_, start, end) = random.Pick(numbers.Count > 0 ? numbers : values);
        return json.Splice(start, end, Odd(random, json[start..end]));
    }

    private static byte[] Odd(Random random, byte[] value)
    {
        var odd = OddValues.InPlaceOf(random, Encoding.UTF8.GetString(value).Trim('"'));
        var isQuoted = (value[0] == '"') ^ (random.Next(8) == 0);
        return Utf8(isQuoted ? $"\"{odd}\"" : odd);
    }

    /// <summary>Every value up to the first error, if there is one.</summary>
    private static List<Value> ValuesOf(byte[] json)
    {
        var values = new List<Value>();
        var reader = new Utf8JsonReader(json);
        try
        {
            for (int? name = null; reader.Read(); name = reader.TokenType == JsonTokenType.PropertyName ? (int)reader.TokenStartIndex : null)
            {
                if (reader.TokenType is not (JsonTokenType.PropertyName or JsonTokenType.EndArray or JsonTokenType.EndObject))
                {
                    var past = reader;
                    past.Skip();
                    values.Add(new(name ?? (int)reader.TokenStartIndex, (int)reader.TokenStartIndex, (int)past.BytesConsumed));
                }
            }
        }
        catch (JsonException)
        {
            // An earlier mutation broke the syntax.
        }

        return values;
    }

    /// <summary>Where a value lies, and where its name begins if it has one.</summary>
    private readonly record struct Value(int Member, int Start, int End);
}
