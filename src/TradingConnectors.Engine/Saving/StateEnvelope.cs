using System.Text.Json;

namespace TradingConnectors.Engine;

/// <summary>The JSON object around the saved state of the engine, the local exchange and the sandbox.</summary>
internal static class StateEnvelope
{
    public static void Write(Utf8JsonWriter json, string format, int version, JsonElement state)
    {
        json.WriteStartObject();
        json.WriteString("format", format);
        json.WriteNumber("version", version);
        json.WriteString("sha256", StateChecksum.Of(state));
        json.WritePropertyName("state");
        state.WriteTo(json);
        json.WriteEndObject();
    }
}
