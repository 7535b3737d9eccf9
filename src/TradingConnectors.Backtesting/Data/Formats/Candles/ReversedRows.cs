using System.Runtime.InteropServices;

namespace TradingConnectors.Backtesting;

/// <summary>Reverses any number of rows in bounded memory, by keeping all but the last block in a temporary file.</summary>
internal static class ReversedRows
{
    private const int BlockRows = 4096;

    public static IEnumerable<CandleRow> Of(IEnumerable<CandleRow> rows)
    {
        var block = new CandleRow[BlockRows];
        var count = 0;
        FileStream? earlier = null;
        try
        {
            foreach (var row in rows)
            {
                if (count == BlockRows)
                {
                    earlier ??= new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
                    earlier.Write(MemoryMarshal.AsBytes(block.AsSpan()));
                    count = 0;
                }

                block[count++] = row;
            }

            while (count > 0)
            {
                yield return block[--count];
                if (count == 0 && earlier is { Position: > 0 })
                {
                    ReadBack(earlier, MemoryMarshal.AsBytes(block.AsSpan()));
                    count = BlockRows;
                }
            }
        }
        finally
        {
            earlier?.Dispose();
        }
    }

    private static void ReadBack(FileStream file, Span<byte> block)
    {
        file.Position -= block.Length;
        file.ReadExactly(block);
        file.Position -= block.Length;
    }
}
