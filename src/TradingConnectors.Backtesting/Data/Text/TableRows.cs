using nietras.SeparatedValues;

namespace TradingConnectors.Backtesting;

/// <summary>The rows of a table as cells of text, without empty rows and repeats of the header.</summary>
internal sealed class TableRows : IDisposable
{
    private const string UnclosedQuote = "a quotation mark is not closed on this line";

    private readonly FileReading _reading;
    private readonly TableLayout _layout;
    private readonly LineText _text;
    private readonly int _namedColumns;
    private SepReader? _rows;
    private long _line;

    public TableRows(FileReading reading, TableLayout layout)
    {
        _reading = reading;
        _layout = layout;
        _line = layout.LinesBefore;
        _namedColumns = Array.FindLastIndex(layout.Names, name => name.Length > 0) + 1;
        _text = new LineText(reading, DataLimits.TableLine);
    }

    public bool HasDroppedPartOfLine => _text.HasDroppedPartOfLine;

    /// <summary>A cell of the current row, without quotation marks and spaces around it.</summary>
    public ReadOnlySpan<char> this[int column] => Clean(_rows!.Current[column].Span);

    /// <summary>The cells of a single line.</summary>
    public static string[] Split(string line, char separator)
    {
        using var rows = OptionsFor(separator).FromText(line);
        var cells = new string[rows.MoveNext() ? rows.Current.ColCount : 0];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = Clean(rows.Current[column].Span).ToString();
        }

        return cells;
    }

    public bool MoveNext()
    {
        while (ReadRow())
        {
            var row = _rows!.Current;
            _reading.Line = ++_line;

            // Two stray quotation marks would turn all the rows between them into one cell.
            if (row.Span.ContainsAny('\n', '\r'))
            {
                throw new FormatException(UnclosedQuote);
            }

            if (!AreEmpty(0, row.ColCount) && !RepeatsHeader(row.ColCount))
            {
                CheckWidth(row.ColCount);
                return true;
            }
        }

        return false;
    }

    public void Dispose()
    {
        _rows?.Dispose();
        _text.Dispose();
    }

    private static SepReaderOptions OptionsFor(char separator) => new(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };

    private static ReadOnlySpan<char> Clean(ReadOnlySpan<char> cell)
    {
        if (cell is [> '"' and < '\x7f', .., > '"' and < '\x7f'])
        {
            return cell;
        }

        // Files that were joined keep their byte-order marks.
        cell = cell.TrimStart('\ufeff').Trim();
        return cell is ['"', .. var quoted, '"'] ? quoted.Trim() : cell;
    }

    private bool ReadRow()
    {
        try
        {
            _rows ??= Open();
            return _rows.MoveNext();
        }
        catch (NotSupportedException)
        {
            // No line is long enough to reach Sep's own limit, so it has been looking for the end of a quoted cell.
            _reading.Line = _line + 1;
            throw new FormatException(UnclosedQuote);
        }
    }

    private SepReader Open()
    {
        for (var line = 0; line < _layout.LinesBefore; line++)
        {
            _text.TryReadLine(out _);
        }

        return OptionsFor(_layout.Separator).From(_text);
    }

    private bool AreEmpty(int from, int count)
    {
        for (var column = from; column < count; column++)
        {
            if (!this[column].IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    private bool RepeatsHeader(int count)
    {
        for (var column = _namedColumns - 1; column >= 0; column--)
        {
            if (column >= count || !this[column].SequenceEqual(_layout.Names[column]))
            {
                return false;
            }
        }

        return true;
    }

    private void CheckWidth(int count)
    {
        if (count < _namedColumns)
        {
            throw new FormatException(FormattableString.Invariant($"the row has {count} of the table's {_namedColumns} cells; the file may be truncated"));
        }

        if (!AreEmpty(_namedColumns, count))
        {
            throw new FormatException(FormattableString.Invariant($"the row has {count} cells, but the table has {_namedColumns} columns; a number may hold the separator"));
        }
    }
}
