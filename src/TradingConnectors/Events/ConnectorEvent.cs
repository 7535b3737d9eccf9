using System.Buffers;
using System.Text;
using System.Text.Json;

namespace TradingConnectors;

/// <summary>Something that happened on a connector. Later versions may add kinds: ignore those you do not know.</summary>
public abstract class ConnectorEvent
{
    private protected ConnectorEvent()
    {
    }

    /// <summary>Starts at 1 and rises by one with each event of the connector.</summary>
    public long Sequence { get; internal set; }

    /// <summary>When the event was raised, by the connector's clock.</summary>
    public DateTimeOffset Timestamp { get; internal set; }

    /// <summary>The connector's name.</summary>
    public string ConnectorName { get; internal set; } = "";

    /// <summary>Changes whenever <see cref="Sequence"/> starts afresh. The two together name an event.</summary>
    public string StreamId { get; internal set; } = "";

    private protected abstract string JsonType { get; }

    /// <summary>The event as one line of JSON, with snake_case keys and decimals as strings.</summary>
    public string ToJson()
    {
        var buffer = new ArrayBufferWriter<byte>(512);
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("type", JsonType);
            json.WriteNumber("sequence", Sequence);
            json.WriteUnixNanoseconds("timestamp", Timestamp);
            json.WriteString("connector", ConnectorName);
            json.WriteString("stream_id", StreamId);
            WriteFields(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    /// <summary>The same as <see cref="ToJson"/>.</summary>
    public sealed override string ToString() => ToJson();

    private protected abstract void WriteFields(Utf8JsonWriter json);
}
