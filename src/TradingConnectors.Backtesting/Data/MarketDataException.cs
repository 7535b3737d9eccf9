namespace TradingConnectors.Backtesting;

/// <summary>Market data cannot be read. The message is one sentence with the file, the line if there is one, and the cause.</summary>
public sealed class MarketDataException : ConnectorException
{
    internal MarketDataException(string path, string cause, long? line = null, Exception? innerException = null)
        : base(line is null ? $"{path}: {cause}." : FormattableString.Invariant($"{path}:{line}: {cause}."), innerException)
    {
        Path = path;
        Line = line;
    }

    /// <summary>The file, or the source's name if no one file is at fault.</summary>
    public string Path { get; }

    /// <summary>The line of the decompressed text, counted from 1; null if no one line is at fault.</summary>
    public long? Line { get; }
}
