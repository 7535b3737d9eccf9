namespace TradingConnectors.Backtesting;

/// <summary>A file whose format is known, with what its first events show. It is not kept open.</summary>
internal sealed class MarketFile
{
    private const int HeadEventsPerMarket = 50;
    private const int MinHeadOfWholeExchange = 2_000;
    private const int MaxHead = 20_000;

    private readonly long _length;
    private readonly MarketFileOptions _options;
    private readonly OrderedDictionary<string, FileMarket> _markets = new(StringComparer.OrdinalIgnoreCase);

    private MarketFile(string path, MarketFileOptions options, RecordingFolders recordings)
    {
        Path = path;
        _options = options;
        _length = new FileReading(path, 0, options).Locate(() => LengthOf(path));
        var beside = recordings.Beside(path);
        IsUnfinished = beside.Any(recording => recording.Unfinished.Contains(System.IO.Path.GetFileName(path)));

        var reading = new FileReading(path, _length, options) { IsUnfinished = IsUnfinished };
        Format = reading.Locate(() => FormatDetector.Detect(reading));
        ReadHead(reading);
        Exchange = reading.Exchange;
        IsPairFromName = reading.IsPairFromName;
        Recording = beside.FirstOrDefault(recording => recording.Exchange == Exchange && _markets.ContainsKey(recording.Rule.TradingPair));
    }

    public string Path { get; }

    public FileFormat Format { get; }

    public string? Exchange { get; }

    public bool IsPairFromName { get; }

    public bool IsUnfinished { get; }

    /// <summary>The side file of the recording that this file belongs to.</summary>
    public RecordingInfo? Recording { get; }

    /// <summary>The markets of its first events. Others may follow.</summary>
    public IReadOnlyList<FileMarket> Markets => _markets.Values;

    /// <summary>The receive time of its first event.</summary>
    public DateTimeOffset Start { get; private set; }

    /// <summary>A receive time that it is known to reach.</summary>
    public DateTimeOffset HeadEnd { get; private set; }

    /// <summary>Whether it may hold markets that its first events do not show.</summary>
    public bool HasManyMarkets => Format.HoldsWholeExchange || Markets.Count > 1;

    public static MarketFile Open(string path, MarketFileOptions options) => Open(path, options, new RecordingFolders());

    public static MarketFile Open(string path, MarketFileOptions options, RecordingFolders recordings) => new(path, options, recordings);

    /// <param name="rename">Gives the pair that a market's events get, or null if they are not wanted.</param>
    public IEnumerable<MarketEvent> Read(Func<string, string?> rename) =>
        new FileReading(Path, _length, _options) { IsUnfinished = IsUnfinished, Rename = rename }.Read(Format);

    // FileInfo would give the length of a link, and not of its target.
    private static long LengthOf(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return file.CanSeek ? file.Length : throw new FormatException("this is a pipe, which cannot be read twice; save it as a file");
    }

    private void ReadHead(FileReading reading)
    {
        var count = 0;
        var least = Format.HoldsWholeExchange ? MinHeadOfWholeExchange : 0;
        foreach (var next in reading.Read(Format))
        {
            Start = count == 0 ? next.ReceiveTime : Start;
            HeadEnd = next.ReceiveTime;
            _markets.TryAdd(next.TradingPair, new FileMarket(next.TradingPair));
            _markets[next.TradingPair].Add(next);
            count++;
            if (count >= Math.Clamp(_markets.Count * HeadEventsPerMarket, least, MaxHead))
            {
                return;
            }
        }
    }
}
