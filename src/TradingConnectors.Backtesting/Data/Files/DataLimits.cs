namespace TradingConnectors.Backtesting;

/// <summary>What the readers refuse to go beyond, so that no file can exhaust the memory.</summary>
internal static class DataLimits
{
    public const int TableLine = 1_000_000;

    /// <summary>One line of Hyperliquid's node holds all fills of a block.</summary>
    public const int JsonLine = 16_000_000;

    public const int LevelsInEvent = 100_000;
    public const int SymbolLength = 64;
    public const int MarketsInFile = 10_000;
    public const int OpenFiles = 500;
    public const int TitleLines = 50;

    /// <summary>Real market data expands far less. The limit applies once a file has given <see cref="FreeExpansion"/> bytes.</summary>
    public const int ExpansionRatio = 200;

    public const int FreeExpansion = 8_000_000;

    public static void CheckLevels(int count)
    {
        if (count > LevelsInEvent)
        {
            throw new FormatException(FormattableString.Invariant($"one book event has more than {LevelsInEvent:N0} levels, which is the limit"));
        }
    }
}
