using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace TradingConnectors.Backtesting;

/// <summary>
/// A gzipped CSV file that grows by whole gzip members, each in one write. So any tool can read it at any moment, also after a
/// kill. If a power cut has left half a member, opening the file removes that.
/// </summary>
internal sealed class GzipTable : IDisposable
{
    /// <summary>Rows are written without waiting for a flush once they have this many characters.</summary>
    public const int MemberSize = 1_000_000;

    private readonly string _path;
    private readonly string _header;
    private readonly StringBuilder _pending = new();
    private FileStream? _file;
    private string? _lastRow;

    /// <summary>Opens the file to append to it, or creates it with its header.</summary>
    public GzipTable(string path, string header)
    {
        _path = path;
        _header = header;
        try
        {
            RecordingException.Guard(path, Open);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public static long Microseconds(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    /// <summary>A time in the last row that the file had when it was opened; null if it had none.</summary>
    public DateTimeOffset? LastTime(string column)
    {
        if (_lastRow is null)
        {
            return null;
        }

        var cell = _lastRow.Split(',').ElementAtOrDefault(Array.IndexOf(_header.Split(','), column));
        if (long.TryParse(cell, CultureInfo.InvariantCulture, out var microseconds) && microseconds >= 0 && microseconds <= Microseconds(DateTimeOffset.MaxValue))
        {
            return DateTimeOffset.UnixEpoch.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond);
        }

        return DateTimeOffset.TryParse(cell, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) ? time : throw Foreign();
    }

    /// <summary>Adds lines that are to be written together or not at all.</summary>
    public void Append(string rows)
    {
        _pending.Append(rows);
        if (_pending.Length >= MemberSize)
        {
            Flush();
        }
    }

    /// <summary>Hands the rows to the operating system, after which a kill cannot lose them.</summary>
    public void Flush()
    {
        if (_pending.Length == 0)
        {
            return;
        }

        using var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.Optimal, leaveOpen: true))
        {
            gzip.Write(Encoding.UTF8.GetBytes(_pending.ToString()));
        }

        _pending.Clear();
        RecordingException.Guard(_path, () => WriteWhole(member));
    }

    /// <summary>Flushes, and waits until the disk has it all.</summary>
    public void Finish()
    {
        Flush();
        RecordingException.Guard(_path, () => _file!.Flush(flushToDisk: true));
    }

    public void Dispose() => _file?.Dispose();

    private void Open()
    {
        _file = new FileStream(_path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
        if (_file.Length == 0)
        {
            Append(_header + "\n");
            Flush();
            return;
        }

        var tail = GzipTail.Find(_file) ?? throw Foreign();
        _lastRow = tail.LastLine == _header ? null : tail.LastLine;
        _file.SetLength(tail.End);
        _file.Position = tail.End;
    }

    private void WriteWhole(MemoryStream member)
    {
        var end = _file!.Position;
        try
        {
            member.WriteTo(_file);
        }
        catch (IOException) when (_file.Length > end)
        {
            // A full disk takes as much as fits.
            _file.SetLength(end);
            throw;
        }
        catch (ArgumentOutOfRangeException tooLarge)
        {
            _file.SetLength(end);
            throw new IOException("The file has reached the largest size that the system allows.", tooLarge);
        }
    }

    private RecordingException Foreign() => new($"{_path} is damaged or was not written by a recorder, so it cannot be continued; move it away.");
}
