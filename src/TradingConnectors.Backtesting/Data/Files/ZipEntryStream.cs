using System.IO.Compression;
using System.IO.Hashing;

namespace TradingConnectors.Backtesting;

/// <summary>The one file in a zip archive, checked against its CRC, which <see cref="ZipArchive"/> does not do.</summary>
internal sealed class ZipEntryStream : ForwardStream
{
    private readonly ZipArchiveEntry _entry;
    private readonly Stream _content;
    private readonly Crc32 _crc = new();

    public ZipEntryStream(Stream file)
    {
        _entry = FindEntry(new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true));
        _content = _entry.Open();
    }

    public override int Read(Span<byte> buffer)
    {
        var count = _content.Read(buffer);
        _crc.Append(buffer[..count]);
        return count > 0 || _crc.GetCurrentHashAsUInt32() == _entry.Crc32 ? count : throw new InvalidDataException("The checksum does not match.");
    }

    protected override void Dispose(bool disposing)
    {
        _content.Dispose();
        _entry.Archive.Dispose();
        base.Dispose(disposing);
    }

    private static ZipArchiveEntry FindEntry(ZipArchive archive)
    {
        if (archive.Entries.Any(entry => entry.FullName is "[Content_Types].xml" or "content.xml"))
        {
            throw new UnknownFormatException("this is a spreadsheet's workbook, which is not read; save the sheet as CSV");
        }

        // Folders have no name, and macOS adds hidden files.
        var files = archive.Entries.Where(entry => entry.Name.Length > 0 && !entry.Name.StartsWith('.')).ToList();
        return files is [var only] ? only : throw new UnknownFormatException(FormattableString.Invariant($"the zip holds {files.Count} files, and only one is read; unzip it"));
    }
}
