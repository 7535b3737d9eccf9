namespace TradingConnectors.Backtesting;

/// <summary>Finds the side files beside data files, and reads each folder once.</summary>
internal sealed class RecordingFolders
{
    private readonly Dictionary<string, RecordingInfo[]> _folders = [];

    public RecordingInfo[] Beside(string path)
    {
        var folder = Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        if (!_folders.TryGetValue(folder, out var recordings))
        {
            var paths = Directory.EnumerateFiles(folder, "*" + RecordingInfo.Ending, new EnumerationOptions());
            recordings = [.. paths.Order(StringComparer.Ordinal).Select(RecordingInfo.Load)];
            _folders.Add(folder, recordings);
        }

        return recordings;
    }
}
