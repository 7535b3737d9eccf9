using System.Buffers;
using System.Text.Json;

namespace TradingConnectors.Engine;

/// <summary>The JSON object that holds committed state, with the format's name, its version and a checksum.</summary>
internal static class SavedState
{
    private const string Format = "tradingconnectors-engine";
    private const int Version = 1;

    public static byte[] ToBytes(Snapshot snapshot) => Serialize(json => Write(snapshot, json)).ToArray();

    public static void Write(Snapshot snapshot, Utf8JsonWriter json)
    {
        using var state = JsonDocument.Parse(Serialize(body => new SnapshotWriter(body).Write(snapshot)));
        StateEnvelope.Write(json, Format, Version, state.RootElement);
    }

    /// <exception cref="SavedStateException">The bytes are not JSON.</exception>
    public static JsonDocument Parse(ReadOnlyMemory<byte> saved)
    {
        try
        {
            return JsonDocument.Parse(saved);
        }
        catch (JsonException error)
        {
            throw new SavedStateException($"The saved state is damaged: it is not JSON at line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}.", error);
        }
    }

    /// <exception cref="SavedStateException">The state cannot be used.</exception>
    public static Chain Read(JsonElement saved, Action<EngineEvent> emit, ChangeFeed changes, Genesis? rules)
    {
        try
        {
            var snapshot = SnapshotReader.Read(Open(new(saved, "$")));
            if (rules is not null)
            {
                snapshot = snapshot with { Genesis = Under(rules, snapshot.Genesis) };
            }

            snapshot.Genesis.Validate(ChainLimits.MaxSavedHeight);
            var chain = snapshot.RestoreBalances(emit, changes);
            SnapshotChecks.Validate(snapshot, chain.State);
            snapshot.RestoreOrders(chain);
            return chain;
        }
        catch (ArgumentException error)
        {
            throw new SavedStateException($"The saved state is inconsistent. {error.Message}", error);
        }
        catch (InvalidOperationException error) when (error is not ObjectDisposedException)
        {
            // The parser leaves a string's encoding unchecked until the string is read.
            throw new SavedStateException("The saved state is damaged: it holds a string that is not valid text.", error);
        }
    }

    private static Genesis Under(Genesis rules, Genesis saved)
    {
        var keepsTiers = rules.Limits.EquityTiers.Count > 0 && saved.Limits.EquityTiers.Count > 0;
        return saved with { Fees = rules.Fees, Limits = keepsTiers ? rules.Limits with { EquityTiers = saved.Limits.EquityTiers } : rules.Limits };
    }

    // The version comes before the checksum, which a later version may compute in another way.
    private static SavedValue Open(SavedValue saved)
    {
        if (saved.Find("format")?.Text() != Format)
        {
            throw new SavedStateException($"The data is not the engine's saved state: its format is not \"{Format}\".");
        }

        var version = saved["version"].Number<uint>();
        if (version != Version)
        {
            var age = version > Version ? "newer" : "unknown";
            throw new SavedStateException($"The saved state has the {age} version {version}, and this engine reads version {Version}.");
        }

        var state = saved["state"];
        return saved["sha256"].Text() == StateChecksum.Of(state.Element)
            ? state
            : throw new SavedStateException("The saved state is damaged: its checksum does not match.");
    }

    private static ReadOnlyMemory<byte> Serialize(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            write(json);
        }

        return buffer.WrittenMemory;
    }
}
