namespace TradingConnectors.Cli;

/// <summary>
/// Rows in aligned columns. It keeps no row: each is measured first, and supplied again to be printed. Every cell is
/// escaped, and cut so that one cannot widen all the others without limit.
/// </summary>
internal sealed class TextTable(params string[] headings)
{
    private const int MaxCell = 80;

    private readonly int[] _widths = Array.ConvertAll(headings, heading => heading.Length);
    private long _count;

    public void Measure(string[] cells)
    {
        _count++;
        for (var column = 0; column < cells.Length; column++)
        {
            _widths[column] = Math.Max(_widths[column], Shown(cells[column]).Length);
        }
    }

    public IEnumerable<string> Lines(string title, IEnumerable<string[]> rows)
    {
        yield return "";
        yield return FormattableString.Invariant($"{title}: {_count}");
        if (_count == 0)
        {
            yield break;
        }

        yield return Line(headings);
        var missing = _count;
        foreach (var row in rows)
        {
            missing--;
            yield return Line(row);
        }

        if (missing > 0)
        {
            yield return FormattableString.Invariant($"({missing} more were dropped by the running bot's retention while this was printed.)");
        }
    }

    private static string Shown(string cell) => UserText.Cut(UserText.Escape(cell), MaxCell);

    private string Line(string[] cells) => string.Join("  ", cells.Zip(_widths, (cell, width) => Shown(cell).PadRight(width))).TrimEnd();
}
