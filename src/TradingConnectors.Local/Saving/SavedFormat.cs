using System.Text.Json;
using System.Text.Json.Serialization;

namespace TradingConnectors.Local;

/// <summary>The JSON document of a saved exchange.</summary>
internal static class SavedFormat
{
    private static readonly StateDocument Document = new("tradingconnectors-local-exchange", version: 1, "a saved local exchange");

    public static byte[] Write(SavedExchange exchange) => Document.Write(JsonSerializer.SerializeToElement(exchange, SavedJson.Default.SavedExchange));

    /// <exception cref="InvalidDataException">The message is a sentence that names the cause.</exception>
    public static SavedExchange Read(ReadOnlySpan<byte> bytes) => Document.Read(bytes).Deserialize(SavedJson.Default.SavedExchange)!;
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(SavedEnvelope))]
[JsonSerializable(typeof(SavedExchange))]
internal sealed partial class SavedJson : JsonSerializerContext;
