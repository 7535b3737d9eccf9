namespace TradingConnectors.Backtesting;

/// <summary>
/// One pass over one file: what a format needs to read it, and where it has got to. A format throws <see cref="FormatException"/>
/// with the cause alone, and <see cref="Read"/> adds the file and the line.
/// </summary>
internal sealed class FileReading(string path, long length, MarketFileOptions options)
{
    private readonly Dictionary<string, string?> _pairs = new(StringComparer.OrdinalIgnoreCase);
    private string _lastSymbol = "";
    private string? _lastPair;
    private DateTimeOffset _lastTime;

    public string Path => path;

    public MarketFileOptions Options => options;

    /// <summary>Whether a recorder was still writing the file, so that it may lack its end.</summary>
    public bool IsUnfinished { get; init; }

    /// <summary>Gives the pair that a market's events get, or null if they are not wanted.</summary>
    public Func<string, string?> Rename { get; init; } = pair => pair;

    /// <summary>The line that is being read; 0 before the first.</summary>
    public long Line { get; set; }

    /// <summary>Tardis's name for the exchange, once the file has shown it.</summary>
    public string? Exchange { get; set; }

    /// <summary>Whether the pair had to be taken from the file's name.</summary>
    public bool IsPairFromName { get; private set; }

    public FileContent OpenContent() => FileContent.Open(path, length);

    public IEnumerable<MarketEvent> Read(FileFormat format)
    {
        using var events = format.Read(this).GetEnumerator();
        var moveNext = events.MoveNext;
        while (Locate(moveNext))
        {
            yield return events.Current;
        }
    }

    /// <summary>Runs a step of reading, and turns its failure into one that names the file and the line.</summary>
    public T Locate<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (FormatException fault)
        {
            throw Refusal(fault.Message, fault);
        }
        catch (InvalidDataException fault)
        {
            throw Refusal("the compressed data is damaged or truncated; download or copy the file again", fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw Refusal($"the file cannot be read ({fault.Message.TrimEnd('.')})", fault);
        }
    }

    /// <summary>The pair of a symbol on <see cref="Exchange"/>, or null if that market is not wanted.</summary>
    public string? PairOf(ReadOnlySpan<char> symbol)
    {
        if (symbol.IsEmpty)
        {
            throw new FormatException("the symbol is missing");
        }

        if (!symbol.SequenceEqual(_lastSymbol))
        {
            _lastSymbol = symbol.ToString();
            _lastPair = _pairs.TryGetValue(_lastSymbol, out var known) ? known : AddSymbol(_lastSymbol);
        }

        return _lastPair;
    }

    /// <summary>The pair of a file that holds no symbol, or null if that market is not wanted.</summary>
    public string? PairFromName()
    {
        IsPairFromName = true;
        return Rename(Symbols.FromFileName(System.IO.Path.GetFileName(path), Exchange));
    }

    /// <summary>Returns a row's receive time, after checking that it does not step back.</summary>
    public DateTimeOffset InOrder(DateTimeOffset time)
    {
        if (time < _lastTime)
        {
            throw new FormatException($"the rows are out of order, since {MessageText.Time(time)} follows {MessageText.Time(_lastTime)}; sort them by time");
        }

        _lastTime = time;
        return time;
    }

    private string? AddSymbol(string symbol)
    {
        if (_pairs.Count == DataLimits.MarketsInFile)
        {
            throw new FormatException(FormattableString.Invariant($"the file has more than {DataLimits.MarketsInFile:N0} markets, which is the limit"));
        }

        var pair = Rename(Symbols.ToPair(Exchange, Symbols.Check(symbol, "symbol")));
        _pairs.Add(symbol, pair);
        return pair;
    }

    private MarketDataException Refusal(string cause, Exception fault) => new(path, cause, Line == 0 ? null : Line, fault);
}
