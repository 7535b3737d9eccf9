namespace TradingConnectors.Backtesting;

/// <summary>The end of the last whole member of a file that a <see cref="GzipTable"/> wrote, and the last line in that member.</summary>
internal sealed record GzipTail(long End, string LastLine)
{
    // Room for a few members of the largest size, even if they did not compress.
    private const int MaxSearched = 4 * GzipTable.MemberSize;

    /// <summary>How a member without a name or a time begins.</summary>
    private static ReadOnlySpan<byte> MemberStart => [0x1f, 0x8b, 8, 0, 0, 0, 0, 0];

    /// <summary>Searches from the file's end, so that its size does not matter. Null if there is no whole member.</summary>
    public static GzipTail? Find(FileStream file)
    {
        var bytes = new byte[Math.Min(file.Length, MaxSearched)];
        var offset = file.Length - bytes.Length;
        file.Position = offset;
        file.ReadExactly(bytes);

        // After a power cut, some file systems have zeros where a write was lost. A member ends in at most three.
        var end = Math.Min(bytes.Length, bytes.AsSpan().LastIndexOfAnyExcept((byte)0) + MemberStart.Length);
        while (bytes.AsSpan(0, end).LastIndexOf(MemberStart) is >= 0 and var start)
        {
            // What follows the member may be too short to show that it is the start of another.
            for (var cut = 0; cut < 2 * MemberStart.Length && end - cut > start; cut++)
            {
                if (ReadLastLine(bytes, start, end - cut) is { } line)
                {
                    return new GzipTail(offset + end - cut, line);
                }
            }

            end = start;
        }

        return null;
    }

    private static string? ReadLastLine(byte[] bytes, int start, int end)
    {
        using var text = new StreamReader(new WholeGzipStream(new MemoryStream(bytes, start, end - start), end - start));
        try
        {
            string? last = null;
            while (text.ReadLine() is { } line)
            {
                last = line;
            }

            return last;
        }
        catch (Exception damage) when (damage is EndOfStreamException or InvalidDataException)
        {
            return null;
        }
    }
}
