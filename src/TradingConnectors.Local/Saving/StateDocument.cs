using System.Buffers;
using System.Text;
using System.Text.Json;
using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>A JSON document of state: the format's name, its version, a checksum and the state.</summary>
/// <param name="name">The format's name in the document.</param>
/// <param name="version">The version that is written. Every one from 1 up to it is read, so each may only add optional fields to the one before.</param>
/// <param name="description">What such a document is, with its article.</param>
internal sealed class StateDocument(string name, int version, string description)
{
    private const int HeadBytes = 100;

    public byte[] Write(JsonElement state)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            StateEnvelope.Write(json, name, version, state);
        }

        return buffer.WrittenSpan.ToArray();
    }

    /// <exception cref="InvalidDataException">The message is a sentence that names the cause.</exception>
    public JsonElement Read(ReadOnlySpan<byte> bytes)
    {
        // The name is looked for before parsing, so that a truncated file is not called a foreign one.
        if (!Encoding.ASCII.GetString(bytes[..Math.Min(bytes.Length, HeadBytes)]).Contains(name, StringComparison.Ordinal))
        {
            throw new InvalidDataException(bytes.IsEmpty ? "It is empty." : $"It is not {description}.");
        }

        // The version comes first, because a later one may change all the rest.
        var document = Parse(bytes);
        if (document.GetProperty("version").GetInt64() is var found && (found < 1 || found > version))
        {
            throw new InvalidDataException($"It has the {(found > version ? "newer" : "unknown")} version {found}, and the newest that this library reads is {version}.");
        }

        var envelope = document.Deserialize(SavedJson.Default.SavedEnvelope)!;
        return envelope.Format == name && envelope.Sha256 == StateChecksum.Of(envelope.State)
            ? envelope.State
            : throw new InvalidDataException("It is damaged: its checksum does not match.");
    }

    private static JsonElement Parse(ReadOnlySpan<byte> bytes)
    {
        try
        {
            return JsonElement.Parse(bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes);
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"It is truncated or damaged: the JSON breaks off at line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}.", error);
        }
    }
}

internal sealed record SavedEnvelope(string Format, int Version, string Sha256, JsonElement State);
