namespace TradingConnectors.Cli;

/// <summary>Reads a JSON file that a person wrote. Every fault in it is a <see cref="CommandException"/> that names its place.</summary>
internal static class InputFile
{
    public const int MaxBytes = 64 << 20;

    private const int MaxNameLength = 300;
    private const int ChunkBytes = 64 << 10;

    /// <param name="path">A file or a pipe, or a hyphen for standard input.</param>
    public static InputValue Read(string path)
    {
        var name = path == "-" ? "standard input" : UserText.Cut(path, MaxNameLength);
        try
        {
            using var stream = Open(path);
            return Read(name, stream);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CommandException(path.Length == 0 ? "The file's name is empty." : $"{name}: {Explain(failure, path)}.");
        }
    }

    // A pipe or a device has no length, so the limit is held while reading.
    public static InputValue Read(string name, Stream stream)
    {
        using var content = new MemoryStream();
        var chunk = new byte[ChunkBytes];
        while (stream.Read(chunk) is > 0 and var count)
        {
            if (content.Length + count > MaxBytes)
            {
                throw new CommandException($"{name}: the file is larger than the limit of {MaxBytes >> 20} MiB.");
            }

            content.Write(chunk, 0, count);
        }

        return InputParser.Parse(InputText.Decode(name, content.GetBuffer().AsSpan(0, (int)content.Length)));
    }

    // Standard input may be a socket, which cannot be opened again by its name.
    private static Stream Open(string path) => path is "-" or "/dev/stdin"
        ? Console.OpenStandardInput()
        : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private static string Explain(Exception failure, string path) => failure switch
    {
        FileNotFoundException or DirectoryNotFoundException => "there is no such file",
        _ when Directory.Exists(path) => "this is a directory, not a file",
        UnauthorizedAccessException => "there is no permission to read the file",
        PathTooLongException or ArgumentException => "this cannot be a file's name",
        _ => $"the file cannot be read ({UserText.Cut(failure.Message, MaxNameLength).TrimEnd('.')})",
    };
}
