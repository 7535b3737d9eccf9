namespace TradingConnectors.Cli;

/// <summary>The way from a file's root to one value. Its path is only spelt out for a message.</summary>
internal sealed class InputPlace(InputText text)
{
    private InputPlace? _parent;
    private int _index;

    /// <summary>Null for the root and for a list's item.</summary>
    public string? Key { get; private init; }

    public int KeyOffset { get; private init; }

    public InputPlace OfKey(string key, int offset) => new(text) { _parent = this, Key = key, KeyOffset = offset };

    public InputPlace OfItem(int index) => new(text) { _parent = this, _index = index };

    public CommandException Refuse(int offset, string problem) => new($"{text.Locate(offset)}: at {GetPath()}, {problem}.");

    private string GetPath() => (_parent, Key) switch
    {
        (null, _) => "$",
        (_, null) => $"{_parent.GetPath()}[{_index}]",
        _ when Key.Length > 0 && char.IsAsciiLetter(Key[0]) && Key.All(char.IsAsciiLetterOrDigit) => $"{_parent.GetPath()}.{UserText.Cut(Key)}",
        _ => $"{_parent.GetPath()}[{UserText.Quote(Key)}]",
    };
}
