using System.Buffers;

namespace TradingConnectors.Backtesting;

/// <summary>A table's cells as numbers, times and words. Where a cell could be read in two ways, the rest of the file has to decide.</summary>
internal sealed class Table : IDisposable
{
    private const int RowsToFindSeparator = 10_000;
    private const int DigitsToMillisecond = 13;
    private const int MaxIdLength = 200;

    private static readonly SearchValues<char> PlainIdCharacters = SearchValues.Create("-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

    private readonly FileReading _reading;
    private readonly TableRows _rows;
    private readonly HashSet<int> _usedColumns = [];
    private char? _decimalSeparator;
    private bool? _isDayFirst;

    public Table(FileReading reading, TableLayout layout)
    {
        _reading = reading;
        _decimalSeparator = reading.Options.DecimalSeparator;
        Layout = layout;
        reading.Line = layout.LinesBefore;
        _rows = new TableRows(reading, layout);
    }

    public TableLayout Layout { get; }

    public bool HasDroppedPartOfLine => _rows.HasDroppedPartOfLine;

    public ReadOnlySpan<char> this[int column] => _rows[column];

    public bool MoveNext() => _rows.MoveNext();

    /// <summary>The position of the first of these names that a column has.</summary>
    public int Column(params ReadOnlySpan<string> names) => OptionalColumn(names) ?? throw new FormatException($"the header has no column named {names[0]}");

    public int? OptionalColumn(params ReadOnlySpan<string> names)
    {
        var column = Layout.Find(names);
        if (column is not null)
        {
            _usedColumns.Add(column.Value);
        }

        return column;
    }

    /// <summary>Whether a cell is empty, as such or as pandas and R write that.</summary>
    public bool IsMissing(int column) => this[column] is "" or "NaN" or "nan" or "NaT" or "NA" or "<NA>" or "null";

    public decimal Price(int column) => Numbers.CheckPrice(Number(column), Layout.Names[column]);

    public decimal Amount(int column) => Numbers.CheckAmount(Number(column), Layout.Names[column]);

    public decimal Rate(int column) => Numbers.CheckRate(Number(column), Layout.Names[column]);

    public decimal? OptionalPrice(int? column) => column is { } found && !IsMissing(found) ? Price(found) : null;

    /// <summary>A price and its amount; null if both cells are empty.</summary>
    public BookLevel? OptionalLevel(int price, int amount) =>
        IsMissing(price) && IsMissing(amount) ? null : new BookLevel { Price = Price(price), Amount = Amount(amount) };

    public bool Is(int column, string word) => this[column].Equals(word, StringComparison.OrdinalIgnoreCase);

    public bool Boolean(int column) => TryBoolean(this[column]) ?? throw Refusal(column, "true or false");

    /// <summary>The spellings of programs, and of spreadsheets in the commonest languages.</summary>
    public static bool? TryBoolean(ReadOnlySpan<char> text) => text switch
    {
        "false" or "False" or "FALSE" or "0" or "FALSCH" or "FAUX" or "FALSO" or "ONWAAR" => false,
        "true" or "True" or "TRUE" or "1" or "WAHR" or "VRAI" or "VERDADERO" or "VERDADEIRO" or "VERO" or "WAAR" => true,
        _ => null,
    };

    /// <summary>A trade's id; null if it is missing, or a spreadsheet has rounded it, which could make two trades look like one.</summary>
    public string? Id(int? column)
    {
        if (column is not { } found || IsMissing(found))
        {
            return null;
        }

        var text = this[found];
        if (text.Length > MaxIdLength)
        {
            throw Refusal(found, FormattableString.Invariant($"an id of at most {MaxIdLength} characters"));
        }

        return text.ContainsAnyExcept(PlainIdCharacters) ? RestoreId(found) : text.ToString();
    }

    public DateTimeOffset Time(int column) => Epochs.FromDigits(this[column]) ?? ParseTime(column, this[column]);

    /// <summary>The time of a date and a time of day that have a column each.</summary>
    public DateTimeOffset Time(int date, int clock) => ParseTime(date, $"{this[date]} {this[clock]}");

    public FormatException Refusal(int column, string expected) =>
        new(this[column].IsEmpty ? $"{NameOf(column)} is empty, but must be {expected}" : $"{NameOf(column)} is {MessageText.Quote(this[column])}, which is not {expected}");

    public void Dispose() => _rows.Dispose();

    private string NameOf(int column) => Layout.Keys[column].Length == 0 ? "the index" : MessageText.Quote(Layout.Names[column])[1..^1];

    // Spreadsheets and pandas format an id like any other number.
    private string? RestoreId(int column)
    {
        var text = this[column];
        foreach (var separator in ".,")
        {
            if (Numbers.TryParse(text, separator, out var number) && decimal.IsInteger(number))
            {
                return text.ContainsAny('e', 'E') ? null : Decimals.Text(number);
            }
        }

        return text.ContainsAnyExceptInRange(' ', '~') ? throw Refusal(column, "an id of plain letters and digits") : text.ToString();
    }

    private decimal Number(int column) => TryNumber(column, out var value) ? value : throw Refusal(column, _decimalSeparator == ',' ? "a number with a decimal comma" : "a number");

    private bool TryNumber(int column, out decimal value)
    {
        var text = this[column];
        if (_decimalSeparator is null && text.ContainsAny('.', ','))
        {
            _decimalSeparator = Numbers.SeparatorOf(text) ?? (Numbers.TryParse(text, '.', out _) ? FindDecimalSeparator(column) : null);
        }

        return Numbers.TryParse(text, _decimalSeparator ?? '.', out value);
    }

    private char FindDecimalSeparator(int column)
    {
        var found = Search(RowsToFindSeparator, rows => _usedColumns.Select(used => Numbers.SeparatorOf(rows[used])).FirstOrDefault(separator => separator is not null));

        // Between commas, a point is a decimal point unless another number says otherwise.
        return found ?? (Layout.Separator == ',' && this[column].Contains('.')
            ? '.'
            : throw new FormatException($"{NameOf(column)} is {MessageText.Quote(this[column])}, which is ambiguous, as no number shows whether that separates decimals or thousands; set the decimal separator"));
    }

    private DateTimeOffset ParseTime(int column, ReadOnlySpan<char> text)
    {
        if (!text.ContainsAny(':', '-', '/') && TryNumber(column, out var number) && Epochs.FromNumber(number) is { } epoch)
        {
            return HasLostDigits(text, number)
                ? throw new FormatException($"{NameOf(column)} is {MessageText.Quote(text)}, so a spreadsheet may have rounded the time; format the column as whole numbers, and export the original again")
                : epoch;
        }

        return DateText.Parse(text, _reading.Options.DateFormat, () => _isDayFirst ??= FindDateOrder(column))
            ?? throw Refusal(column, _isDayFirst switch
            {
                null => "a date, or a Unix time of 10, 13, 16 or 19 digits",
                true => "a date with the day first, like the others",
                false => "a date with the month first, like the others",
            });
    }

    private static bool HasLostDigits(ReadOnlySpan<char> text, decimal number)
    {
        var exponent = text.IndexOfAny('e', 'E');
        return exponent >= 0 && text[..exponent].ToArray().Count(char.IsAsciiDigit) < Math.Min(DigitsToMillisecond, Decimals.Text(decimal.Truncate(number)).Length);
    }

    private bool FindDateOrder(int column)
    {
        if (_reading.Options.DateFormat is { } format && !format.StartsWith('y'))
        {
            return format.IndexOf('d', StringComparison.Ordinal) < format.IndexOf('M', StringComparison.Ordinal);
        }

        return Search(long.MaxValue, rows => DateText.ProvesDayFirst(rows[column]))
            ?? throw new FormatException($"{NameOf(column)} is {MessageText.Quote(this[column])}, which is ambiguous, as no date shows whether the day or the month comes first; set the date format");
    }

    /// <summary>Reads the table from its start, beside this reading, until a row gives an answer.</summary>
    private T? Search<T>(long maxRows, Func<TableRows, T?> ask)
        where T : struct
    {
        var line = _reading.Line;
        using var rows = new TableRows(_reading, Layout);
        T? answer = null;
        for (var row = 0L; answer is null && row < maxRows && rows.MoveNext(); row++)
        {
            answer = ask(rows);
        }

        _reading.Line = line;
        return answer;
    }
}
