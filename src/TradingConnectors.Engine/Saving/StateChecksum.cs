using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace TradingConnectors.Engine;

/// <summary>
/// A SHA-256 of a JSON value's tokens, each as a mark, a length and its UTF-8. White space and escaping do not count,
/// so the state can be embedded in a file that is written in another style. It finds damage, and proves no origin.
/// </summary>
internal sealed class StateChecksum
{
    private const int MaxDepth = 16;

    private readonly ArrayBufferWriter<byte> _tokens = new();

    public static string Of(JsonElement value)
    {
        var checksum = new StateChecksum();
        checksum.Add(value, 0);
        return Convert.ToHexStringLower(SHA256.HashData(checksum._tokens.WrittenSpan));
    }

    private void Add(JsonElement value, int depth)
    {
        if (depth > MaxDepth)
        {
            throw new SavedStateException($"The saved state is damaged: it is nested more than {MaxDepth} deep.");
        }

        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                AddObject(value, depth);
                break;
            case JsonValueKind.Array:
                AddArray(value, depth);
                break;
            case JsonValueKind.String:
                AddToken('"', Encoding.UTF8.GetBytes(value.GetString()!));
                break;
            default:
                AddToken('=', JsonMarshal.GetRawUtf8Value(value));
                break;
        }
    }

    private void AddObject(JsonElement value, int depth)
    {
        AddToken('{', []);
        foreach (var property in value.EnumerateObject())
        {
            AddToken(':', Encoding.UTF8.GetBytes(property.Name));
            Add(property.Value, depth + 1);
        }

        AddToken('}', []);
    }

    private void AddArray(JsonElement value, int depth)
    {
        AddToken('[', []);
        foreach (var item in value.EnumerateArray())
        {
            Add(item, depth + 1);
        }

        AddToken(']', []);
    }

    private void AddToken(char mark, ReadOnlySpan<byte> text)
    {
        Span<byte> head = [(byte)mark, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32LittleEndian(head[1..], text.Length);
        _tokens.Write(head);
        _tokens.Write(text);
    }
}
