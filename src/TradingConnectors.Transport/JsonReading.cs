using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace TradingConnectors.Transport;

/// <summary>Reads JSON whose shape is not to be trusted.</summary>
internal static class JsonReading
{
    /// <summary>A property of an object; an undefined element if there is no such property, or this is no object.</summary>
    public static JsonElement Field(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var value) ? value : default;

    /// <summary>The text of a string; null for anything else.</summary>
    public static string? Text(this JsonElement element) => element.ValueKind == JsonValueKind.String ? element.GetString() : null;

    /// <exception cref="JsonException">The element is no array.</exception>
    public static JsonElement.ArrayEnumerator Rows(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : throw new JsonException("A list is missing.");

    /// <exception cref="JsonException">The element is missing, null or of another shape.</exception>
    public static T Read<T>(this JsonElement element, JsonTypeInfo<T> type) =>
        element.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null
            ? throw new JsonException("A value is missing.")
            : element.Deserialize(type)!;
}
