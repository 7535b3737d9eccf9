namespace TradingConnectors.Cli;

/// <summary>
/// Names that a file may use in any letter case. Two that differ only in case stay apart: the exact spelling wins,
/// and a third spelling is refused rather than guessed at.
/// </summary>
/// <param name="noun">What one name is, for messages: "side", "label".</param>
internal sealed class NameTable<T>(string noun)
{
    private readonly OrderedDictionary<string, T> _exact = [];
    private readonly Dictionary<string, List<string>> _spellings = new(StringComparer.OrdinalIgnoreCase);

    public T this[string name]
    {
        init => TryAdd(name, value);
    }

    /// <summary>False if this very spelling is taken.</summary>
    public bool TryAdd(string name, T value)
    {
        if (!_exact.TryAdd(name, value))
        {
            return false;
        }

        _spellings.TryAdd(name, []);
        _spellings[name].Add(name);
        return true;
    }

    /// <summary>Whether the name is known in any letter case.</summary>
    public bool Contains(string name) => _spellings.ContainsKey(name);

    public T Find(string name, Func<string, CommandException> refuse)
    {
        if (_exact.TryGetValue(name, out var value))
        {
            return value;
        }

        return _spellings.GetValueOrDefault(name) switch
        {
            [var only] => _exact[only],
            null when _exact.Count == 0 => throw refuse($"the {noun} {UserText.Quote(name)} is unknown, and there is none to choose from"),
            null => throw refuse($"the {noun} {UserText.Quote(name)} is unknown; the choices are {UserText.List(_exact.Keys)}"),
            var several => throw refuse($"the {noun} {UserText.Quote(name)} could be any of {UserText.List(several)}"),
        };
    }
}
