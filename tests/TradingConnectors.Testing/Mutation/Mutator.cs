using System.Text;
using System.Text.RegularExpressions;

namespace TradingConnectors.Testing;

/// <summary>Damages valid messages. The same seed does the same to the same message.</summary>
public sealed partial class Mutator(int seed)
{
    private readonly Random _random = new(seed);

    public int Seed => seed;

    /// <summary>The latest mutant, for a failure to show.</summary>
    public byte[]? Last { get; private set; }

    public T Pick<T>(IReadOnlyList<T> choices) => _random.Pick(choices);

    public byte[] Json(byte[] valid) => Mutate(valid, JsonMutations.Apply);

    public byte[] Json(string valid) => Json(Encoding.UTF8.GetBytes(valid));

    public byte[] Protobuf(byte[] valid) => Mutate(valid, ProtobufMutations.Apply);

    /// <summary>Changes one segment, name or value of a path with its query, and escapes what it puts there.</summary>
    public string Query(string valid)
    {
        var part = _random.Pick(QueryPart().Matches(valid));
        var value = _random.Next(4) == 0 ? ByteMutations.Apply(_random, Encoding.UTF8.GetBytes(part.Value)) : Encoding.UTF8.GetBytes(OddValues.InPlaceOf(_random, part.Value));
        var escaped = string.Concat(value.Select(each => char.IsAsciiLetterOrDigit((char)each) ? $"{(char)each}" : $"%{each:X2}"));
        var repeated = _random.Next(10) == 0 ? "&" + valid[(valid.IndexOf('?', StringComparison.Ordinal) + 1)..] : "";
        var mutant = valid[..part.Index] + escaped + valid[(part.Index + part.Length)..] + repeated;
        Last = Encoding.UTF8.GetBytes(mutant);
        return mutant;
    }

    [GeneratedRegex("[^/?&=]+")]
    private static partial Regex QueryPart();

    // Most damage to bytes ends at the first check, so most mutants keep their syntax.
    private byte[] Mutate(byte[] valid, Func<Random, byte[], byte[]> changeStructure)
    {
        var mutant = valid;
        while (mutant.AsSpan().SequenceEqual(valid))
        {
            mutant = _random.Next(10) switch
            {
                < 2 => ByteMutations.Apply(_random, valid),
                < 4 => changeStructure(_random, changeStructure(_random, valid)),
                _ => changeStructure(_random, valid),
            };
        }

        return Last = mutant;
    }
}
