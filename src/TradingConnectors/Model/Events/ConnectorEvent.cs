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

    /// <summary>Starts at 1 and rises by one with each event of the connector, and across restarts if it has a journal.</summary>
    public long Sequence { get; internal set; }

    /// <summary>When the event was raised, by the connector's clock.</summary>
    public DateTimeOffset Timestamp { get; internal set; }

    /// <summary>The connector's name.</summary>
    public string ConnectorName { get; internal set; } = "";

    /// <summary>Changes whenever <see cref="Sequence"/> starts afresh. The two together name an event.</summary>
    public string StreamId { get; internal set; } = "";

    /// <summary>
    /// Whether the event was in a journal before it was published. With a journal it is false only while that cannot be
    /// written: a crash then may give the event's number to another, and raise a fill again.
    /// </summary>
    public bool IsJournalled => WasCommitted == true;

    /// <summary>Null if the connector has no journal.</summary>
    internal bool? WasCommitted { get; set; }

    internal string TypeCode => JsonType;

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
            if (WasCommitted is { } isJournalled)
            {
                json.WriteBoolean("journalled", isJournalled);
            }

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    /// <summary>The same as <see cref="ToJson"/>.</summary>
    public sealed override string ToString() => ToJson();

    private protected abstract void WriteFields(Utf8JsonWriter json);
}
