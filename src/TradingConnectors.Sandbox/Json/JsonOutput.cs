using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox;

/// <summary>Builds the JSON of answers.</summary>
internal static class JsonOutput
{
    // Exchanges send "Long > Short" as it is, and an answer is never part of a page.
    private static readonly JsonSerializerOptions Plain = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static JsonArray ToJsonArray<T>(this IEnumerable<T> items, Func<T, JsonNode?> shape) => new([.. items.Select(shape)]);

    public static JsonObject ToJsonObject<T>(this IEnumerable<T> items, Func<T, string> name, Func<T, JsonNode?> shape) =>
        new(items.Select(item => KeyValuePair.Create(name(item), shape(item))));

    /// <summary>Adds a property, unless its value is null.</summary>
    public static JsonObject With(this JsonObject target, string name, JsonNode? value)
    {
        if (value is not null)
        {
            target[name] = value;
        }

        return target;
    }

    public static string ToText(this JsonNode? node) => node?.ToJsonString(Plain) ?? "null";
}
