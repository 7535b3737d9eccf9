using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using TradingConnectors.Local;
using TradingConnectors.Sandbox.Dydx;

namespace TradingConnectors.Sandbox;

/// <summary>The JSON document of a state file.</summary>
internal static class StateFormat
{
    private static readonly StateDocument Document = new("tradingconnectors-sandbox", version: 1, "a sandbox's state file");

    private static readonly JsonSerializerOptions Json = new()
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        IgnoreReadOnlyProperties = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Converters = { new JsonStringEnumConverter(), new NumericConverter() },
    };

    public static byte[] Write(SavedSandbox state) => Document.Write(JsonSerializer.SerializeToElement(state, Json));

    /// <exception cref="InvalidDataException">The message is a sentence that names the cause.</exception>
    public static SavedSandbox Read(ReadOnlySpan<byte> bytes) => Document.Read(bytes).Deserialize<SavedSandbox>(Json)!;

    private sealed class NumericConverter : JsonConverter<Numeric>
    {
        public override Numeric Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => Numeric.Parse(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, Numeric value, JsonSerializerOptions options) => writer.WriteStringValue(value.ToString());
    }
}
