using System.Text.Json;

namespace TradingConnectors.Nats;

/// <summary>An event that the broker has stored.</summary>
/// <param name="Sequence">Its number among the connector's events.</param>
/// <param name="Timestamp">Unix nanoseconds, which tell it from another event that was given the same number.</param>
/// <param name="Place">Its number among the messages of the broker's stream.</param>
internal sealed record StoredEvent(long Sequence, decimal Timestamp, ulong Place)
{
    /// <exception cref="NatsPublisherException">The message is no event.</exception>
    public static StoredEvent Parse(ReadOnlySpan<byte> json, ulong place)
    {
        try
        {
            var fields = JsonElement.Parse(json);
            return new StoredEvent(fields.GetProperty("sequence").GetInt64(), fields.GetProperty("timestamp").GetDecimal(), place);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new NatsPublisherException(FormattableString.Invariant($"Message {place} of the broker's stream has this connector's subject but is no event: delete it."), error);
        }
    }

    public static StoredEvent Of(ConnectorEvent stored, ulong place) =>
        new(stored.Sequence, (stored.Timestamp - DateTimeOffset.UnixEpoch).Ticks * (decimal)TimeSpan.NanosecondsPerTick, place);
}
