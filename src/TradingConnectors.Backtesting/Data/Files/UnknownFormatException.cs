namespace TradingConnectors.Backtesting;

/// <summary>A file is not market data in a format that is read. In a folder, such a file may simply be something else.</summary>
internal sealed class UnknownFormatException(string cause) : FormatException(cause);
