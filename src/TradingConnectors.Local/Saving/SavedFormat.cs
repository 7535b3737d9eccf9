using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>The JSON document of a saved exchange: the format's name, its version, a checksum and the state.</summary>
internal static class SavedFormat
{
    private const string Name = "tradingconnectors-local-exchange";
    private const int Version = 1;
    private const int HeadBytes = 100;

    public static byte[] Write(SavedExchange exchange)
    {
        var state = JsonSerializer.SerializeToElement(exchange, SavedJson.Default.SavedExchange);
        return JsonSerializer.SerializeToUtf8Bytes(new(Name, Version, StateChecksum.Of(state), state), SavedJson.Default.SavedEnvelope);
    }

    /// <exception cref="InvalidDataException">The message is a sentence that names the cause.</exception>
    public static SavedExchange Read(ReadOnlySpan<byte> bytes)
    {
        // The name is looked for before parsing, so that a truncated file is not called a foreign one.
        if (!Encoding.ASCII.GetString(bytes[..Math.Min(bytes.Length, HeadBytes)]).Contains(Name, StringComparison.Ordinal))
        {
            throw new InvalidDataException(bytes.IsEmpty ? "It is empty." : "It is not a saved local exchange.");
        }

        // The version comes first, because a later one may change all the rest.
        var document = Parse(bytes);
        if (document.GetProperty("version").GetInt64() is not Version and var version)
        {
            throw new InvalidDataException($"It has the {(version > Version ? "newer" : "unknown")} version {version}, and this library reads version {Version}.");
        }

        var envelope = document.Deserialize(SavedJson.Default.SavedEnvelope)!;
        return envelope.Format == Name && envelope.Sha256 == StateChecksum.Of(envelope.State)
            ? envelope.State.Deserialize(SavedJson.Default.SavedExchange)!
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

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(SavedEnvelope))]
[JsonSerializable(typeof(SavedExchange))]
internal sealed partial class SavedJson : JsonSerializerContext;
