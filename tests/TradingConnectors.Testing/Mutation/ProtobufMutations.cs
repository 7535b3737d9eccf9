using System.Text;

namespace TradingConnectors.Testing;

/// <summary>Changes one field of a protobuf message at any depth, and keeps the lengths around it right. It needs no schema: whatever reads as a message is one.</summary>
internal static class ProtobufMutations
{
    private const int Varint = 0;
    private const int Fixed64 = 1;
    private const int Delimited = 2;
    private const int Fixed32 = 5;

    private static readonly ulong[] Numbers = [0, 1, 2, 3, 32, 64, 99, 128, 256, 1_000_000, int.MaxValue, 1UL << 31, uint.MaxValue, 1UL << 32, 253_402_300_799, long.MaxValue, 1UL << 63, ulong.MaxValue];

    public static byte[] Apply(Random random, byte[] message)
    {
        var changes = new List<Func<byte[]>>();
        Collect(random, message, whole => whole, changes, depth: 0);
        return changes.Count > 0 ? random.Pick(changes)() : ByteMutations.Apply(random, message);
    }

    private static void Collect(Random random, byte[] message, Func<byte[], byte[]> enclose, List<Func<byte[]>> changes, int depth)
    {
        foreach (var field in FieldsOf(message))
        {
            byte[] With(byte[] replacement) => enclose(message.Splice(field.Start, field.End, replacement));
            changes.Add(() => With(Change(random, field, message[field.Start..field.End])));
            if (field.Type == Delimited && depth < 10)
            {
                Collect(random, field.Payload, inner => With(Encode(field.Number, Delimited, inner)), changes, depth + 1);
            }
        }
    }

    private static byte[] Change(Random random, Field field, byte[] encoded) => random.Next(14) switch
    {
        0 or 1 => [],
        2 => [.. random.Repeated(encoded)],
        3 => field.Type == Delimited ? Encode(field.Number, Varint, Digits(random.Pick(Numbers))) : Encode(field.Number, Delimited, field.Payload),
        4 => Enumerable.Range(0, random.Pick([1, 200])).Aggregate(encoded, (inner, _) => Encode(field.Number, Delimited, inner)),

        // A field that is zero is not on the wire, so only adding one can reach it.
        5 or 6 => [.. encoded, .. Encode(random.Pick([field.Number + 1, (ulong)random.Next(1, 14), 1025UL]), Varint, Digits(random.Pick(Numbers)))],
        _ => Encode(field.Number, field.Type, OddPayload(random, field)),
    };

    private static byte[] OddPayload(Random random, Field field) => field.Type switch
    {
        Varint when random.Next(4) == 0 && ReadVarint(field.Payload, 0) is var (value, _) => Digits(unchecked(value * (ulong)Math.Pow(10, random.Next(1, 10)))),
        Varint => Digits(random.Pick(Numbers)),
        Delimited => random.Next(3) switch
        {
            0 => [],
            1 => ByteMutations.Apply(random, field.Payload),
            _ when field.Payload is [(byte)'[' or (byte)'{', ..] => JsonMutations.Apply(random, field.Payload),
            _ => Encoding.UTF8.GetBytes(OddValues.InPlaceOf(random, Encoding.UTF8.GetString(field.Payload))),
        },
        _ => BitConverter.GetBytes(random.Pick(Numbers))[..field.Payload.Length],
    };

    private static byte[] Encode(ulong number, int type, byte[] payload) =>
        [.. Digits((number << 3) | (uint)type), .. type == Delimited ? Digits((ulong)payload.Length) : [], .. payload];

    private static byte[] Digits(ulong value) => value < 0x80 ? [(byte)value] : [(byte)(value | 0x80), .. Digits(value >> 7)];

    private static (ulong Value, int End)? ReadVarint(byte[] bytes, int start)
    {
        var value = 0UL;
        for (var at = start; at < bytes.Length && at < start + 10; at++)
        {
            value |= (bytes[at] & 0x7FUL) << (7 * (at - start));
            if (bytes[at] < 0x80)
            {
                return (value, at + 1);
            }
        }

        return null;
    }

    /// <summary>The fields; none if the bytes are no message.</summary>
    private static List<Field> FieldsOf(byte[] message)
    {
        var fields = new List<Field>();
        for (var at = 0; at < message.Length; at = fields[^1].End)
        {
            if (ReadVarint(message, at) is not ( >= 8 and var tag, var next) || PayloadAt(message, next, (int)(tag & 7)) is not var (start, end) || end > message.Length)
            {
                return [];
            }

            fields.Add(new(tag >> 3, (int)(tag & 7), message[start..end], at, end));
        }

        return fields;
    }

    private static (int Start, int End)? PayloadAt(byte[] message, int at, int type) => (type, ReadVarint(message, at)) switch
    {
        (Varint, var (_, end)) => (at, end),
        (Delimited, ( < 1 << 24 and var length, var start)) => (start, start + (int)length),
        (Fixed64, _) => (at, at + 8),
        (Fixed32, _) => (at, at + 4),
        _ => null,
    };

    private sealed record Field(ulong Number, int Type, byte[] Payload, int Start, int End);
}
