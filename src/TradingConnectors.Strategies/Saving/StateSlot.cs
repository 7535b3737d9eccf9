using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace TradingConnectors.Strategies;

/// <summary>Holds a strategy's own state, whatever its class.</summary>
internal abstract class StateSlot
{
    /// <summary>The state as it was last captured.</summary>
    public JsonElement? Captured { get; protected set; }

    /// <summary>Writes the state to <see cref="Captured"/>, and says whether it has changed.</summary>
    /// <exception cref="JsonException">It would not be read back as it is.</exception>
    public abstract bool Capture();

    public abstract void Restore(JsonElement saved);
}

internal sealed class JsonStateSlot<TState>(JsonSerializerOptions options) : StateSlot
    where TState : class, new()
{
    private byte[] _written = [];

    public TState Value { get; set; } = new();

    private JsonTypeInfo<TState> Type => (JsonTypeInfo<TState>)options.GetTypeInfo(typeof(TState));

    public override bool Capture()
    {
        var written = JsonSerializer.SerializeToUtf8Bytes(Value, Type);
        if (written.AsSpan().SequenceEqual(_written))
        {
            return false;
        }

        // A property without a public setter is written and never read. Better to learn that now than after a crash.
        var captured = JsonElement.Parse(written);
        if (FindDifference(captured, JsonSerializer.SerializeToElement(Read(captured), Type), "State") is { } path)
        {
            throw new JsonException($"{path} would come back changed. Give each property a public setter, and use lists, arrays, sets and dictionaries as collections.");
        }

        (_written, Captured) = (written, captured);
        return true;
    }

    public override void Restore(JsonElement saved) => Value = Read(saved);

    private static string? FindDifference(JsonElement written, JsonElement read, string path)
    {
        if (JsonElement.DeepEquals(written, read))
        {
            return null;
        }

        if (written.ValueKind != JsonValueKind.Object || read.ValueKind != JsonValueKind.Object)
        {
            return path;
        }

        return written.EnumerateObject()
            .Select(member => read.TryGetProperty(member.Name, out var other) ? FindDifference(member.Value, other, $"{path}.{member.Name}") : path)
            .FirstOrDefault(found => found is not null) ?? path;
    }

    private TState Read(JsonElement saved) => saved.Deserialize(Type) ?? throw new JsonException("The state is null.");
}
