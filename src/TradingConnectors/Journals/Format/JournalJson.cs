using System.Text.Json;
using System.Text.Json.Serialization;

namespace TradingConnectors.Journals;

/// <summary>The names of these types' members, and of their enums' values, are the stored format.</summary>
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    Converters = [typeof(ClientIdConverter), typeof(ExchangeIdConverter)])]
[JsonSerializable(typeof(SavedHeader))]
[JsonSerializable(typeof(SavedAccount))]
[JsonSerializable(typeof(SavedOrder))]
[JsonSerializable(typeof(SavedChain))]
[JsonSerializable(typeof(SavedTrade))]
[JsonSerializable(typeof(SavedStray))]
[JsonSerializable(typeof(SavedProfit))]
[JsonSerializable(typeof(SavedValue))]
[JsonSerializable(typeof(SavedEvent))]
[JsonSerializable(typeof(FillReport))]
internal sealed partial class JournalJson : JsonSerializerContext
{
    internal sealed class ClientIdConverter : JsonConverter<ClientOrderId>
    {
        public override ClientOrderId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => new(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, ClientOrderId value, JsonSerializerOptions options) => writer.WriteStringValue(value.ToString());
    }

    internal sealed class ExchangeIdConverter : JsonConverter<ExchangeOrderId>
    {
        public override ExchangeOrderId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => new(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, ExchangeOrderId value, JsonSerializerOptions options) => writer.WriteStringValue(value.ToString());
    }
}
