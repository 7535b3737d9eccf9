namespace TradingConnectors.Testing;

/// <summary>Damage that knows nothing of a message's format.</summary>
internal static class ByteMutations
{
    /// <summary>Bytes that are no UTF-8, and halves of surrogate pairs, both encoded and escaped.</summary>
    public static readonly byte[][] BadText = [[0xFF], [0xC0, 0x80], [0xE2, 0x82], [0xED, 0xA0, 0x80], [.. @"\ud800"u8], [.. @"\uDC00"u8], [.. @"\ud83d\u0041"u8]];

    public static byte[] Apply(Random random, byte[] valid)
    {
        if (valid.Length == 0)
        {
            return random.Pick(BadText);
        }

        var at = random.Next(valid.Length);
        var from = random.Next(valid.Length);
        return random.Next(5) switch
        {
            0 => valid.Splice(at, at + 1, [(byte)(valid[at] ^ (1 << random.Next(8)))]),
            1 => valid[..at],
            2 => valid.Splice(at, random.Next(at, valid.Length), []),
            3 => valid.Splice(at, at, valid.AsSpan(from, random.Next(valid.Length - from))),
            _ => valid.Splice(at, at, random.Pick(BadText)),
        };
    }

    public static byte[] Splice(this byte[] bytes, int start, int end, ReadOnlySpan<byte> middle) => [.. bytes.AsSpan(0, start), .. middle, .. bytes.AsSpan(end)];

    public static T Pick<T>(this Random random, IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    /// <summary>Enough copies to fill any exchange's page, as far as they fit in 256 kB.</summary>
    public static IEnumerable<byte> Repeated(this Random random, byte[] item) =>
        Enumerable.Repeat(item, Math.Min(random.Pick([2, 100, 2001]), 1 + (256_000 / item.Length))).SelectMany(copy => copy);
}
