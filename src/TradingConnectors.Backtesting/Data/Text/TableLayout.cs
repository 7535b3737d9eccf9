namespace TradingConnectors.Backtesting;

/// <summary>Where a table starts in its file, and what its columns are called.</summary>
internal sealed class TableLayout
{
    private readonly string[] _keys;

    public TableLayout(char separator, int linesBefore, string[] names)
    {
        Separator = separator;
        LinesBefore = linesBefore;
        Names = names;

        // In Hyperliquid's candles, t is the open and T the close.
        var hasBothTimes = names.Contains("t") && names.Contains("T");
        _keys = Array.ConvertAll(names, name => KeyOf(hasBothTimes && name == "T" ? "close_time" : name));
    }

    public char Separator { get; }

    /// <summary>How many lines come before the first row, counting the header.</summary>
    public int LinesBefore { get; }

    /// <summary>The names as the file spells them.</summary>
    public string[] Names { get; }

    /// <summary>The names without their letter case, spaces and punctuation.</summary>
    public IReadOnlyList<string> Keys => _keys;

    public static string KeyOf(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public bool Has(string name) => _keys.Contains(KeyOf(name));

    /// <summary>The position of the first of these names that a column has; null if none has.</summary>
    public int? Find(params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            var key = KeyOf(name);
            var position = Array.IndexOf(_keys, key);
            if (position >= 0)
            {
                return position == Array.LastIndexOf(_keys, key) ? position : throw new FormatException($"two columns are named {name}");
            }
        }

        return null;
    }
}
