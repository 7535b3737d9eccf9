namespace TradingConnectors.Cli;

/// <summary>Rows in aligned columns. Every cell is escaped, and cut so that one cannot widen all the others without limit.</summary>
internal sealed class TextTable(params string[] headings)
{
    private const int MaxCell = 80;

    private readonly List<string[]> _rows = [];

    public void Add(params string[] cells) => _rows.Add(Array.ConvertAll(cells, cell => UserText.Cut(UserText.Escape(cell), MaxCell)));

    public IEnumerable<string> Lines(string title)
    {
        yield return "";
        yield return FormattableString.Invariant($"{title}: {_rows.Count}");
        var rows = _rows.Prepend(headings);
        var widths = headings.Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        foreach (var row in _rows.Count == 0 ? [] : rows)
        {
            yield return string.Join("  ", row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd();
        }
    }
}
