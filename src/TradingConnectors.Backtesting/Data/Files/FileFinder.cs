namespace TradingConnectors.Backtesting;

/// <summary>Turns paths into market data files. In a folder, it leaves out what is plainly something else.</summary>
internal sealed class FileFinder(MarketFileOptions options)
{
    // A file with such a name is meant as data, so leaving it out would change a result unnoticed.
    private static readonly string[] DataExtensions =
        [".csv", ".tsv", ".jsonl", ".ndjson", ".gz", ".zip", ".lz4", ".parquet", ".feather", ".arrow", ".h5", ".xlsx", ".xls", ".ods", ".zst", ".bz2", ".xz", ".7z", ".tar", ".npz", ".pkl"];

    private static readonly string[] OtherExtensions = [".md", ".html"];
    private static readonly string[] CompanionEndings = [".CHECKSUM", RecordingInfo.Ending, RecordingInfo.TemporaryEnding];

    private readonly HashSet<string> _named = [];
    private readonly RecordingFolders _recordings = new();

    public List<string> Notes { get; } = [];

    /// <summary>The files, each once. Those of a folder are in the order of their paths.</summary>
    public List<string> Find(IEnumerable<string> paths)
    {
        List<string> files = [];
        foreach (var path in paths)
        {
            if (Directory.Exists(path))
            {
                files.AddRange(List(path).Order(StringComparer.Ordinal));
            }
            else if (File.Exists(path))
            {
                files.Add(path);
                _named.Add(path);
            }
            else
            {
                throw new MarketDataException(path, "there is no such file or folder");
            }
        }

        return [.. files.Where(file => !EndsWithAny(file, CompanionEndings)).DistinctBy(Path.GetFullPath)];
    }

    /// <summary>Opens a file that was found; null if it is left out.</summary>
    public MarketFile? Open(string path)
    {
        var mustBeData = _named.Contains(path) || EndsWithAny(path, DataExtensions);
        try
        {
            // Pipes have no length either, and opening one would wait for a writer.
            if (mustBeData || !(EndsWithAny(path, OtherExtensions) || new FileInfo(path).Length == 0))
            {
                return MarketFile.Open(path, options, _recordings);
            }
        }
        catch (MarketDataException refusal) when (!mustBeData && refusal.InnerException is UnknownFormatException)
        {
            // The note below says so.
        }

        Notes.Add($"{path} was left out, because it is not market data in a format that is read.");
        return null;
    }

    private static bool EndsWithAny(string path, string[] endings) => Array.Exists(endings, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private static List<string> List(string folder)
    {
        try
        {
            var visible = new EnumerationOptions { IgnoreInaccessible = false };
            List<string> files = [.. Directory.EnumerateFiles(folder, "*", visible)];

            // A link to a folder may lead in a circle.
            var folders = Directory.EnumerateDirectories(folder, "*", visible).Where(inner => new DirectoryInfo(inner).LinkTarget is null);
            files.AddRange(folders.SelectMany(List));
            return files;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new MarketDataException(folder, $"the folder cannot be read ({fault.Message.TrimEnd('.')})", innerException: fault);
        }
    }
}
