using System.Buffers;
using System.Diagnostics;
using System.Text.Json;
using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>Writes the JSON of a signed request. The action is read back from the bytes that were hashed, so the two cannot differ.</summary>
internal static class SignedBody
{
    [ThreadStatic]
    private static ArrayBufferWriter<byte>? _buffer;

    public static byte[] Write(ReadOnlyMemory<byte> action, long nonce, ReadOnlySpan<byte> signature, int recoveryId, string? vault, long? expiresAfter)
    {
        var buffer = _buffer ??= new ArrayBufferWriter<byte>();
        buffer.ResetWrittenCount();
        using var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { SkipValidation = true });
        var reader = new MessagePackReader(action);

        json.WriteStartObject();
        json.WritePropertyName("action"u8);
        CopyValue(ref reader, json);
        json.WriteNumber("nonce"u8, nonce);
        json.WriteStartObject("signature"u8);
        WriteHex(json, "r"u8, signature[..32]);
        WriteHex(json, "s"u8, signature[32..]);
        json.WriteNumber("v"u8, 27 + recoveryId);
        json.WriteEndObject();
        if (vault is not null)
        {
            json.WriteString("vaultAddress"u8, vault);
        }

        if (expiresAfter is { } deadline)
        {
            json.WriteNumber("expiresAfter"u8, deadline);
        }

        json.WriteEndObject();
        json.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    private static void CopyValue(ref MessagePackReader reader, Utf8JsonWriter json)
    {
        switch (reader.NextMessagePackType)
        {
            case MessagePackType.Map:
                json.WriteStartObject();
                for (var left = reader.ReadMapHeader(); left > 0; left--)
                {
                    json.WritePropertyName(ReadString(ref reader));
                    CopyValue(ref reader, json);
                }

                json.WriteEndObject();
                break;
            case MessagePackType.Array:
                json.WriteStartArray();
                for (var left = reader.ReadArrayHeader(); left > 0; left--)
                {
                    CopyValue(ref reader, json);
                }

                json.WriteEndArray();
                break;
            case MessagePackType.String:
                json.WriteStringValue(ReadString(ref reader));
                break;
            case MessagePackType.Boolean:
                json.WriteBooleanValue(reader.ReadBoolean());
                break;
            case MessagePackType.Integer when reader.NextCode == MessagePackCode.UInt64:
                json.WriteNumberValue(reader.ReadUInt64());
                break;
            default:
                json.WriteNumberValue(reader.ReadInt64());
                break;
        }
    }

    // The action is one block of memory, so every string is one span.
    private static ReadOnlySpan<byte> ReadString(ref MessagePackReader reader) => reader.TryReadStringSpan(out var text) ? text : throw new UnreachableException();

    private static void WriteHex(Utf8JsonWriter json, ReadOnlySpan<byte> name, ReadOnlySpan<byte> value)
    {
        Span<byte> text = stackalloc byte[2 + (2 * value.Length)];
        "0x"u8.CopyTo(text);
        Convert.TryToHexStringLower(value, text[2..], out _);
        json.WriteString(name, text);
    }
}
