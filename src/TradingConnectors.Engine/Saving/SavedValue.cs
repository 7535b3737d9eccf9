using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace TradingConnectors.Engine;

/// <summary>A part of saved state with its place, so that an error can name it. Every read may throw <see cref="SavedStateException"/>.</summary>
internal readonly record struct SavedValue(JsonElement Element, string Path)
{
    /// <summary>Far more than any product of 64-bit values needs, and few enough to parse at once.</summary>
    public const int MaxDigits = 1_000;

    public SavedValue this[string key] => Find(key) ?? throw Fault($"an object with \"{key}\"");

    public SavedValue? Find(string key) =>
        Expect(JsonValueKind.Object, "an object").TryGetProperty(key, out var value) ? new(value, $"{Path}.{key}") : null;

    public List<T> List<T>(Func<SavedValue, T> read)
    {
        List<T> items = [];
        foreach (var item in Expect(JsonValueKind.Array, "a list").EnumerateArray())
        {
            items.Add(read(new(item, $"{Path}[{items.Count}]")));
        }

        return items;
    }

    public string Text() => Expect(JsonValueKind.String, "a string").GetString()!;

    public bool Flag() => Element.ValueKind is JsonValueKind.True or JsonValueKind.False ? Element.GetBoolean() : throw Fault("true or false");

    public T Number<T>()
        where T : INumberBase<T>
    {
        var digits = JsonMarshal.GetRawUtf8Value(Expect(JsonValueKind.Number, "a number"));
        return digits.Length <= MaxDigits && T.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Fault("a whole number within its range");
    }

    public ExactInt Exact() => ExactInt.From(Number<BigInteger>());

    private JsonElement Expect(JsonValueKind kind, string name) => Element.ValueKind == kind ? Element : throw Fault(name);

    private SavedStateException Fault(string expected) => new($"The saved state is damaged: {Path} is not {expected}.");
}
