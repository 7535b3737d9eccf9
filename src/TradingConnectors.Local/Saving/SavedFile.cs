namespace TradingConnectors.Local;

/// <summary>Reads and replaces the file of a saved exchange. Every error names the file and the cause.</summary>
internal static class SavedFile
{
    public static LocalNode Load(string path, LocalExchangeOptions options) => Load(path, options, $"The local exchange cannot start from '{path}'.");

    public static void Save(string path, SavedExchange exchange)
    {
        var failure = $"The local exchange was not saved to '{path}', which is left as it was.";

        // What this library cannot load may be somebody's only copy of something.
        if (Path.Exists(path))
        {
            Load(path, new() { SimulatedMarket = false }, failure);
        }

        AtomicFile.Save(path, SavedFormat.Write(exchange), $".{Path.GetRandomFileName()}.tmp", failure);
    }

    private static LocalNode Load(string path, LocalExchangeOptions options, string failure) =>
        AtomicFile.Load(path, bytes => NodeLoader.Load(SavedFormat.Read(bytes), options), failure);
}
