using System.Text.Json;
using System.Text.Json.Serialization;

namespace TradingConnectors.Strategies;

/// <summary>Writes an id as its text, also as a dictionary's key. Left to itself, the serializer would write an empty object and lose the id.</summary>
internal abstract class IdConverter<TId> : JsonConverter<TId>
    where TId : struct
{
    public override TId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        try
        {
            return reader.GetString() is { Length: > 0 } text ? Parse(text) : default;
        }
        catch (ArgumentException error)
        {
            throw new JsonException(null, error);
        }
    }

    public override TId ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => Read(ref reader, typeToConvert, options);

    public override void Write(Utf8JsonWriter writer, TId value, JsonSerializerOptions options) => writer.WriteStringValue(value.ToString());

    public override void WriteAsPropertyName(Utf8JsonWriter writer, TId value, JsonSerializerOptions options) => writer.WritePropertyName(value.ToString() ?? "");

    protected abstract TId Parse(string text);
}

internal sealed class ClientOrderIdConverter : IdConverter<ClientOrderId>
{
    protected override ClientOrderId Parse(string text) => new(text);
}

internal sealed class ExchangeOrderIdConverter : IdConverter<ExchangeOrderId>
{
    protected override ExchangeOrderId Parse(string text) => new(text);
}
