using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>Reads and replaces the file of a saved exchange. Every error names the file and the cause.</summary>
internal static class SavedFile
{
    public const int MaxBytes = 256 << 20;

    private const string LimitText = "256 MiB";

    public static LocalNode Load(string path, LocalExchangeOptions options) => Load(path, options, $"The local exchange cannot start from '{path}'.");

    public static void Save(string path, SavedExchange exchange)
    {
        var failure = $"The local exchange was not saved to '{path}', which is left as it was.";
        var bytes = SavedFormat.Write(exchange);
        if (bytes.Length > MaxBytes)
        {
            throw new IOException($"{failure} The file would be over the limit of {LimitText}.");
        }

        // What this library cannot load may be somebody's only copy of something.
        if (Path.Exists(path))
        {
            Load(path, new() { SimulatedMarket = false }, failure);
        }

        try
        {
            Replace(Path.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? path : path, bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{failure} {(error is DirectoryNotFoundException ? "Its folder does not exist." : error.Message)}", error);
        }
    }

    private static LocalNode Load(string path, LocalExchangeOptions options, string failure)
    {
        try
        {
            return NodeLoader.Load(SavedFormat.Read(Read(path)), options);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new FileNotFoundException($"{failure} There is no such file.", path, error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{failure} {(Directory.Exists(path) ? "It is a folder." : error.Message)}", error);
        }
        catch (Exception error) when (error is InvalidDataException or SavedStateException)
        {
            throw new InvalidDataException($"{failure} {error.Message}", error);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Nothing but the file's content goes in, so whatever fails is a fault of that content.
            throw new InvalidDataException($"{failure} It is damaged: {error.Message}", error);
        }
    }

    private static byte[] Read(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        var bytes = file.Length <= MaxBytes ? new byte[file.Length] : throw new InvalidDataException($"It is over the limit of {LimitText}.");
        file.ReadExactly(bytes);
        return bytes;
    }

    // The bytes are on the disk before they get the name, so a crash leaves the old file or the new one.
    private static void Replace(string path, byte[] bytes)
    {
        // Renaming asks only the folder, so the file's own protection has to be honoured and handed on here.
        var earlier = new FileInfo(path);
        if (earlier is { Exists: true, IsReadOnly: true })
        {
            throw new IOException("It is read-only.");
        }

        var temporary = $"{path}.{Path.GetRandomFileName()}.tmp";
        try
        {
            using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                if (earlier.Exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(file.SafeFileHandle, earlier.UnixFileMode);
                }

                file.Write(bytes);
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch when (File.Exists(temporary))
        {
            File.Delete(temporary);
            throw;
        }
    }
}
