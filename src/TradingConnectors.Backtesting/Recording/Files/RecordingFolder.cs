namespace TradingConnectors.Backtesting;

/// <summary>The folder that one exchange's data is written into. Only one process at a time can hold it, and a kill releases it.</summary>
internal sealed class RecordingFolder : IDisposable
{
    public const string Dydx = "dydx-v4";

    private const string LockName = ".recording.lock";

    // EWOULDBLOCK on Linux and on macOS, and Windows's sharing violation.
    private static readonly int[] LockedCodes = [11, 35, unchecked((int)0x80070020)];

    private readonly string _path;
    private FileStream? _lock;

    /// <param name="path">It is created if it is missing.</param>
    /// <param name="venueName">The name of the venue that the data comes from.</param>
    public RecordingFolder(string path, string venueName)
    {
        _path = path;
        Exchange = venueName == "dydx" ? Dydx : venueName;
        RecordingException.Guard(path, Lock);
    }

    /// <summary>Tardis's name for the exchange.</summary>
    public string Exchange { get; }

    public string PathOf(string name) => Path.Combine(_path, name);

    /// <summary>A file's name as Tardis forms it.</summary>
    public string NameOf(string type, DateOnly day, string tradingPair)
    {
        var symbol = Symbols.FromPair(Exchange, tradingPair).Select(letter => char.IsLetterOrDigit(letter) ? letter : '-');
        return FormattableString.Invariant($"{Exchange}_{type}_{day:yyyy-MM-dd}_{string.Concat(symbol)}.csv.gz");
    }

    /// <summary>The first two cells of each of a pair's rows.</summary>
    public string RowStartOf(string tradingPair) => $"{Exchange},{Symbols.FromPair(Exchange, tradingPair)}";

    /// <summary>What earlier runs left in a market's side file, with the market's present rule.</summary>
    public RecordingInfo LoadInfo(TradingRule rule)
    {
        var path = RecordingInfo.PathIn(_path, Exchange, rule.TradingPair);
        return File.Exists(path) ? RecordingInfo.Load(path) with { Rule = rule } : new RecordingInfo { Exchange = Exchange, Rule = rule };
    }

    public void Save(RecordingInfo info) => RecordingException.Guard(RecordingInfo.PathIn(_path, Exchange, info.Rule.TradingPair), () => info.Save(_path));

    public void Dispose() => _lock?.Dispose();

    private void Lock()
    {
        if (File.Exists(_path))
        {
            throw new RecordingException($"{_path} is a file, and a recording needs a folder.");
        }

        Directory.CreateDirectory(_path);
        try
        {
            _lock = new FileStream(PathOf(LockName), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        }
        catch (IOException fault) when (LockedCodes.Contains(fault.HResult))
        {
            throw new RecordingException($"Another recorder is writing into {_path}; stop it, or choose another folder.", fault);
        }
    }
}
