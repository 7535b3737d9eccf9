using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace TradingConnectors.Backtesting;

/// <summary>Reads the values of exchanges' JSON, in which a number may be a string. Anything else throws <see cref="FormatException"/>.</summary>
internal static class JsonValues
{
    private const int MaxNumberLength = 64;

    extension(JsonElement json)
    {
        public JsonElement? Optional(string key) =>
            json.ValueKind == JsonValueKind.Object && json.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

        public JsonElement Get(string key) => json.Optional(key) ?? throw new FormatException($"{key} is missing");

        public JsonElement.ArrayEnumerator Items(string name) => json.ValueKind == JsonValueKind.Array ? json.EnumerateArray() : throw json.Refusal(name, "a list");

        public JsonElement Tuple(string name, int length) =>
            json.ValueKind == JsonValueKind.Array && json.GetArrayLength() == length ? json : throw json.Refusal(name, FormattableString.Invariant($"a list of {length} values"));

        public string Text(string key)
        {
            var value = json.Get(key);
            try
            {
                return value.ValueKind == JsonValueKind.Number ? value.GetRawText() : value.GetString()!;
            }
            catch (InvalidOperationException)
            {
                throw value.Refusal(key, "text");
            }
        }

        public bool Boolean(string key) => json.Get(key) is { ValueKind: JsonValueKind.True or JsonValueKind.False } value ? value.GetBoolean() : throw json.Get(key).Refusal(key, "true or false");

        public decimal Number(string key) => json.Get(key).AsNumber(key);

        public decimal Price(string key) => json.Get(key).AsPrice(key);

        public decimal Amount(string key) => json.Get(key).AsAmount(key);

        public DateTimeOffset Time(string key) => json.Get(key).AsTime(key);

        public decimal AsPrice(string name) => Numbers.CheckPrice(json.AsNumber(name), name);

        public decimal AsAmount(string name) => Numbers.CheckAmount(json.AsNumber(name), name);

        public DateTimeOffset AsTime(string name)
        {
            var time = json.TryNumber(out var number)
                ? Epochs.FromNumber(number)
                : DateText.Parse(json.GetRawText().AsSpan().Trim('"'), format: null, () => throw json.Refusal(name, "a date with the year first"));
            return time ?? throw json.Refusal(name, "a date, or a Unix time of 10, 13, 16 or 19 digits");
        }

        public FormatException Refusal(string name, string expected) => new($"{name} is {MessageText.Quote(json.GetRawText().AsSpan().Trim('"'))}, which is not {expected}");

        private decimal AsNumber(string name) => json.TryNumber(out var number) ? number : throw json.Refusal(name, "a number");

        private bool TryNumber(out decimal number)
        {
            number = 0;
            Span<char> text = stackalloc char[MaxNumberLength];
            return Encoding.UTF8.TryGetChars(JsonMarshal.GetRawUtf8Value(json).Trim((byte)'"'), text, out var length)
                && !text[..length].Contains(',')
                && Numbers.TryParse(text[..length], '.', out number);
        }
    }
}
