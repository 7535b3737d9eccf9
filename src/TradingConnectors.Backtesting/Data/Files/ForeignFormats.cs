namespace TradingConnectors.Backtesting;

/// <summary>Recognises files that users hold and we do not read, so that a message can name them.</summary>
internal static class ForeignFormats
{
    private const int TarSignatureOffset = 257;

    public static string? NameOf(ReadOnlySpan<byte> start) => start switch
    {
        _ when start.StartsWith("PAR1"u8) => "a Parquet file",
        _ when start.StartsWith("ARROW1"u8) || start.StartsWith("FEA1"u8) => "a Feather or Arrow file",
        _ when start.StartsWith("SQLite format"u8) => "an SQLite database",
        _ when start.StartsWith("BZh"u8) => "a bzip2 file",
        _ when start.Length > TarSignatureOffset && start[TarSignatureOffset..].StartsWith("ustar"u8) => "a tar archive",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "a Zstandard file",
        [0xFD, (byte)'7', (byte)'z', ..] => "an xz file",
        [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "a 7-Zip archive",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "an HDF5 file",
        [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => "a NumPy array",
        [0x80, >= 2 and <= 5, ..] => "a Python pickle",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook",
        [0x1F, 0x8B, ..] or [0x04, 0x22, 0x4D, 0x18, ..] or [(byte)'P', (byte)'K', 3, 4, ..] => "one compressed file inside another",
        _ => null,
    };
}
