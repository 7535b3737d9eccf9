using System.Text;
using System.Text.Json;

namespace TradingConnectors.Cli;

/// <summary>Builds the tree of values, each with its place in the text, which the library's own documents do not keep.</summary>
internal sealed class InputParser
{
    public const int MaxDepth = 32;
    public const int MaxValues = 2_000_000;

    private static readonly JsonReaderOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowMultipleValues = true,
        MaxDepth = MaxDepth + 1,
    };

    private readonly InputText _text;
    private InputPlace _place;
    private int _values;

    private InputParser(InputText text)
    {
        _text = text;
        _place = new(text);
    }

    public static InputValue Parse(InputText text) => new InputParser(text).ReadDocument();

    private InputValue ReadDocument()
    {
        var reader = new Utf8JsonReader(_text.Bytes, Options);
        InputValue? root = null;
        try
        {
            root = reader.Read() ? ReadValue(ref reader, _place) : throw _place.Refuse(0, "the file is empty");
            return reader.Read() ? throw RefuseTrailingText((int)reader.TokenStartIndex) : root;
        }
        catch (JsonException fault)
        {
            var offset = _text.FindOffset(fault.LineNumber ?? 0, fault.BytePositionInLine ?? 0);
            throw root is null ? RefuseSyntax(offset) : RefuseTrailingText(offset);
        }
    }

    private InputValue ReadValue(ref Utf8JsonReader reader, InputPlace place)
    {
        _place = place;
        var offset = (int)reader.TokenStartIndex;
        if (++_values > MaxValues)
        {
            throw place.Refuse(offset, $"the file holds more than the limit of {MaxValues} values");
        }

        if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray && reader.CurrentDepth >= MaxDepth)
        {
            throw place.Refuse(offset, $"the nesting is deeper than the limit of {MaxDepth} levels");
        }

        return reader.TokenType switch
        {
            JsonTokenType.StartObject => new(place, offset, JsonValueKind.Object) { Children = ReadMembers(ref reader, place) },
            JsonTokenType.StartArray => new(place, offset, JsonValueKind.Array) { Children = ReadItems(ref reader, place) },
            JsonTokenType.String => new(place, offset, JsonValueKind.String) { Text = ReadString(ref reader) },
            JsonTokenType.Number => new(place, offset, JsonValueKind.Number) { Text = Encoding.UTF8.GetString(reader.ValueSpan) },
            JsonTokenType.True => new(place, offset, JsonValueKind.True) { Text = "true" },
            JsonTokenType.False => new(place, offset, JsonValueKind.False) { Text = "false" },
            _ => new(place, offset, JsonValueKind.Null) { Text = "null" },
        };
    }

    private List<InputValue> ReadMembers(ref Utf8JsonReader reader, InputPlace place)
    {
        var members = new List<InputValue>();
        var keys = new HashSet<string>();
        while (Advance(ref reader) != JsonTokenType.EndObject)
        {
            var key = ReadString(ref reader);
            _place = place.OfKey(key, (int)reader.TokenStartIndex);
            if (!keys.Add(key))
            {
                throw _place.Refuse(_place.KeyOffset, $"the key {UserText.Quote(key)} is repeated");
            }

            Advance(ref reader);
            members.Add(ReadValue(ref reader, _place));
            _place = place;
        }

        return members;
    }

    private List<InputValue> ReadItems(ref Utf8JsonReader reader, InputPlace place)
    {
        var items = new List<InputValue>();
        while (Advance(ref reader) != JsonTokenType.EndArray)
        {
            items.Add(ReadValue(ref reader, place.OfItem(items.Count)));
            _place = place;
        }

        return items;
    }

    private JsonTokenType Advance(ref Utf8JsonReader reader) => reader.Read() ? reader.TokenType : throw RefuseSyntax(_text.Bytes.Length);

    private string ReadString(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw _place.Refuse((int)reader.TokenStartIndex, "the string holds an escape for half of a character");
        }
    }

    private CommandException RefuseSyntax(int offset) => _place.Refuse(
        offset,
        _text.Bytes.AsSpan(offset).Trim(" \t\n,"u8).IsEmpty
            ? "the file ends before its JSON is complete"
            : $"the JSON is not valid at {UserText.Quote(_text.GetRestOfLine(offset))}");

    private CommandException RefuseTrailingText(int offset) => _place.Refuse(offset, "more text follows the end of the JSON");
}
