using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>Reads and replaces a file of state as a whole. Every error is the caller's sentence of failure, and then the cause.</summary>
internal static class AtomicFile
{
    public const int MaxBytes = 256 << 20;

    private const string LimitText = "256 MiB";

    /// <summary>The file itself, where the path is a link. Replacing the link would leave the file behind.</summary>
    public static string TargetOf(string path) => new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : path;

    /// <summary>Writes a file with this ending beside the target, and renames it.</summary>
    /// <exception cref="IOException">The file is left as it was.</exception>
    public static void Save(string path, byte[] bytes, string temporaryEnding, string failure)
    {
        if (bytes.Length > MaxBytes)
        {
            throw new IOException($"{failure} The file would be over the limit of {LimitText}.");
        }

        try
        {
            var target = TargetOf(path);
            Replace(target, target + temporaryEnding, bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{failure} {(error is DirectoryNotFoundException ? "Its folder does not exist." : error.Message)}", error);
        }
    }

    /// <exception cref="InvalidDataException">The file is too large, or <paramref name="use"/> threw.</exception>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    public static T Load<T>(string path, Func<byte[], T> use, string failure)
    {
        try
        {
            return use(Read(path));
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
    private static void Replace(string path, string temporary, byte[] bytes)
    {
        // Renaming asks only the folder, so the file's own protection has to be honoured and handed on here.
        var earlier = new FileInfo(path);
        if (earlier is { Exists: true, IsReadOnly: true })
        {
            throw new IOException("It is read-only.");
        }

        try
        {
            // A process that was killed while writing has left one.
            File.Delete(temporary);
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
