using System.Text.Json;
using System.Text.Json.Serialization;
using TradingConnectors.Local;
using TradingConnectors.Sandbox.Dydx;

namespace TradingConnectors.Sandbox;

/// <summary>The JSON document of a state file.</summary>
internal static class StateFormat
{
    // Version 2 adds later listings, fixed funding rates, unified accounts and the orders of Hyperliquid's site.
    private static readonly StateDocument Document = new("tradingconnectors-sandbox", version: 2, "a sandbox's state file");

    public static byte[] Write(SavedSandbox state) => Document.Write(JsonSerializer.SerializeToElement(state, StateJson.Default.SavedSandbox));

    /// <exception cref="InvalidDataException">The message is a sentence that names the cause.</exception>
    public static SavedSandbox Read(ReadOnlySpan<byte> bytes) => Document.Read(bytes).Deserialize(StateJson.Default.SavedSandbox)!;

    internal sealed class NumericConverter : JsonConverter<Numeric>
    {
        public override Numeric Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => Numeric.Parse(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, Numeric value, JsonSerializerOptions options) => writer.WriteStringValue(value.ToString());
    }
}
