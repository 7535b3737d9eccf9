using System.Globalization;
using System.Text.Json;
using System.Text.Unicode;

namespace TradingConnectors.Sandbox;

/// <summary>A client's JSON, read strictly: a value that is missing or of another type throws <see cref="MalformedRequestException"/>.</summary>
internal readonly struct JsonInput(JsonElement element)
{
    private const int MaxDecimalDigits = 28;

    private static readonly JsonDocumentOptions Strict = new() { MaxDepth = ServerLimits.JsonDepth, AllowDuplicateProperties = false };

    public JsonValueKind Kind => element.ValueKind;

    public JsonElement Element => element;

    public JsonInput this[string name] => Optional(name) ?? throw new MalformedRequestException();

    public static JsonInput? TryParse(byte[] utf8)
    {
        try
        {
            RequireDecodableStrings(utf8);
            return Utf8.IsValid(utf8) ? new(JsonElement.Parse(utf8, Strict)) : null;
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>A property, or null if it is absent or null.</summary>
    public JsonInput? Optional(string name)
    {
        Require(Kind == JsonValueKind.Object);
        return element.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? new(value) : null;
    }

    public string Text()
    {
        Require(Kind == JsonValueKind.String);
        return element.GetString()!;
    }

    public string OneOf(params string[] words) => words.Contains(Text()) ? Text() : throw new MalformedRequestException();

    public bool Flag()
    {
        Require(Kind is JsonValueKind.True or JsonValueKind.False);
        return element.GetBoolean();
    }

    public long Signed() => Kind == JsonValueKind.Number && element.TryGetInt64(out var value) ? value : throw new MalformedRequestException();

    public ulong Unsigned() => Kind == JsonValueKind.Number && element.TryGetUInt64(out var value) ? value : throw new MalformedRequestException();

    public uint Unsigned32() => Unsigned() is var value and <= uint.MaxValue ? (uint)value : throw new MalformedRequestException();

    /// <summary>A string of digits with at most one point, short enough to be held exactly.</summary>
    public decimal Decimal() =>
        Text().Count(char.IsAsciiDigit) <= MaxDecimalDigits && decimal.TryParse(Text(), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new MalformedRequestException();

    /// <summary>A string of that many hexadecimal digits, with or without <c>0x</c>. It is returned in lower case, with it.</summary>
    public string Hex(int fewest, int most)
    {
        var text = Text();
        var digits = text.StartsWith("0x", StringComparison.Ordinal) ? text[2..] : text;
        Require(digits.Length >= fewest && digits.Length <= most && digits.All(char.IsAsciiHexDigit));
        return "0x" + digits.ToLowerInvariant();
    }

    public T[] Items<T>(Func<JsonInput, T> read)
    {
        Require(Kind == JsonValueKind.Array);
        return [.. element.EnumerateArray().Select(item => read(new(item)))];
    }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new MalformedRequestException();
        }
    }

    // The parser lets half of a surrogate pair through, and would throw only when the string is used.
    private static void RequireDecodableStrings(byte[] utf8)
    {
        var reader = new Utf8JsonReader(utf8);
        while (reader.Read())
        {
            if (reader.ValueIsEscaped)
            {
                reader.GetString();
            }
        }
    }
}
