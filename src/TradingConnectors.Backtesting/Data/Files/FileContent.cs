using System.Text;
using K4os.Compression.LZ4.Streams;

namespace TradingConnectors.Backtesting;

/// <summary>A file's bytes, decompressed if need be. A truncated file simply ends early, so its reader must call <see cref="RefuseIfTruncated"/> there.</summary>
internal sealed class FileContent : ForwardStream
{
    private const int BufferBytes = 1 << 16;
    private const int SignatureBytes = 512;

    private readonly FileStream _file;
    private readonly Stream _content;
    private readonly byte[] _buffer = new byte[BufferBytes];
    private Memory<byte> _unread;
    private long _total;
    private bool _isTruncated;

    private FileContent(FileStream file, long length)
    {
        _file = file;
        Span<byte> start = stackalloc byte[4];
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        file.Position = 0;
        _content = start switch
        {
            [0x1F, 0x8B, ..] or [0x1F] => new WholeGzipStream(file, length),
            [0x04, 0x22, 0x4D, 0x18] => LZ4Stream.Decode(file, leaveOpen: true),
            [(byte)'P', (byte)'K', 3, 4] or [(byte)'P', (byte)'K', 5, 6] => new ZipEntryStream(file),
            _ => file,
        };
    }

    public bool IsCompressed => _content != _file;

    /// <summary>Opens it beside any writer. Of a gzip file only <paramref name="length"/> bytes are read, since a recorder may be adding more.</summary>
    public static FileContent Open(string path, long length)
    {
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, BufferBytes, FileOptions.SequentialScan);
        try
        {
            return new FileContent(file, length);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The content as text, in the encoding that its first bytes show. Disposing of the reader closes the file.</summary>
    public StreamReader OpenText()
    {
        var count = 0;
        var added = 1;
        while (count < SignatureBytes && added > 0)
        {
            added = Decompress(_buffer.AsSpan(count));
            count += added;
        }

        _unread = _buffer.AsMemory(0, count);
        if (ForeignFormats.NameOf(_unread.Span) is { } name)
        {
            throw new UnknownFormatException($"this is {name}, which is not read; convert it to CSV, plain or in gzip, zip or LZ4");
        }

        // Without a byte-order mark, the zero bytes of the first letters give UTF-16 away.
        var encoding = _unread.Span switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        return new StreamReader(this, encoding, detectEncodingFromByteOrderMarks: true, BufferBytes);
    }

    public void RefuseIfTruncated()
    {
        if (_isTruncated)
        {
            throw new FormatException("the file is truncated, since its compressed data stops here without an end; download or copy it again");
        }
    }

    public override int Read(Span<byte> buffer)
    {
        if (_unread.IsEmpty)
        {
            _unread = _buffer.AsMemory(0, Decompress(_buffer));
        }

        var count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _content.Dispose();
        _file.Dispose();
        base.Dispose(disposing);
    }

    private int Decompress(Span<byte> buffer)
    {
        var count = _isTruncated ? 0 : ReadOrEnd(buffer);
        _total += count;
        if (_total > DataLimits.FreeExpansion && _total / DataLimits.ExpansionRatio > _file.Position)
        {
            throw new FormatException(FormattableString.Invariant($"the file expands to more than {DataLimits.ExpansionRatio} times its size, which is the limit; if it is real data, decompress it first"));
        }

        return count;
    }

    private int ReadOrEnd(Span<byte> buffer)
    {
        try
        {
            return _content.Read(buffer);
        }
        catch (EndOfStreamException)
        {
            _isTruncated = true;
            return 0;
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException or NotImplementedException or NotSupportedException)
        {
            // These are how the LZ4 library reports a damaged frame.
            throw new InvalidDataException(fault.Message, fault);
        }
    }
}
