using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using TradingConnectors.Transport;

namespace TradingConnectors.Cli;

/// <summary>Copies a body or a frame without its secrets: as JSON if it is that, and otherwise as text.</summary>
internal sealed class RedactedJson(Redactor redactor)
{
    public JsonNode? Of(byte[] body)
    {
        if (body.Length == 0)
        {
            return null;
        }

        try
        {
            using var parsed = JsonDocument.Parse(body);
            return Copy(parsed.RootElement);
        }
        catch (Exception unreadable) when (unreadable is JsonException or InvalidOperationException)
        {
            // Bytes that are no text could be anything, such as a compressed or a raw address.
            var text = Encoding.UTF8.GetString(body);
            return text.TrimEnd('\uFFFD').Any(character => character is '\uFFFD' or '\0') ? $"[{body.Length} bytes that are no text]" : redactor.Anonymize(text);
        }
    }

    private JsonNode? Copy(JsonElement element)
    {
        switch (element.ValueKind)
        {
            case JsonValueKind.Object:
                var copy = new JsonObject();
                foreach (var property in element.EnumerateObject())
                {
                    copy[redactor.Anonymize(property.Name)] = property.NameEquals("signature") ? Remove(property.Value) : Copy(property.Value);
                }

                return copy;
            case JsonValueKind.Array:
                return new JsonArray([.. element.EnumerateArray().Select(Copy)]);
            case JsonValueKind.String:
                return redactor.Anonymize(element.GetString()!);
            default:
                return JsonValue.Create(element.Clone());
        }
    }

    // An error may quote the signature.
    private string Remove(JsonElement signature)
    {
        foreach (var half in new[] { signature.Field("r").Text(), signature.Field("s").Text() }.OfType<string>())
        {
            redactor.AddIdentity(half);
        }

        return "[removed]";
    }
}
