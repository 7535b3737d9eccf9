using System.Text.Json;

namespace TradingConnectors.Engine;

/// <summary>Writes the kinds of field that saved state is made of.</summary>
internal static class SavedFields
{
    public static void WriteExact(this Utf8JsonWriter json, string key, ExactInt value)
    {
        var digits = value.ToString();
        if (digits.Length > SavedValue.MaxDigits)
        {
            throw new SavedStateException($"The state cannot be saved: a value of \"{key}\" has more than {SavedValue.MaxDigits} digits.");
        }

        json.WritePropertyName(key);
        json.WriteRawValue(digits);
    }

    public static void WriteUnlessZero(this Utf8JsonWriter json, string key, ExactInt value)
    {
        if (value.Sign != 0)
        {
            json.WriteExact(key, value);
        }
    }

    public static void WriteIfSet(this Utf8JsonWriter json, string key, bool value)
    {
        if (value)
        {
            json.WriteBoolean(key, true);
        }
    }

    /// <summary>Leaves the key out if there is no value.</summary>
    public static void WriteObject<T>(this Utf8JsonWriter json, string key, T? value, Action<T> writeFields)
        where T : class
    {
        if (value is not null)
        {
            json.WriteStartObject(key);
            writeFields(value);
            json.WriteEndObject();
        }
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
