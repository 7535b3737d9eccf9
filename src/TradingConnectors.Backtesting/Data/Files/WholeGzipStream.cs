using System.IO.Compression;

namespace TradingConnectors.Backtesting;

/// <summary>Decompresses the first <c>length</c> bytes of a gzip file, and throws <see cref="EndOfStreamException"/> if its last member has no end.</summary>
/// <remarks>
/// <see cref="GZipStream"/> ends silently on a truncated file, unless a switch is set for the whole process. So a known member is
/// appended to its input. That member decompresses to its known text only if the one before it was complete.
/// </remarks>
internal sealed class WholeGzipStream : ForwardStream
{
    private static readonly byte[] EndMember = Compress(EndText);

    private readonly Input _input;
    private readonly GZipStream _gzip;
    private bool _hasEnded;

    public WholeGzipStream(Stream file, long length)
    {
        _input = new Input(file, length);
        _gzip = new GZipStream(_input, CompressionMode.Decompress);
    }

    private static ReadOnlySpan<byte> EndText => "the end of the file"u8;

    public override int Read(Span<byte> buffer)
    {
        if (_hasEnded)
        {
            return 0;
        }

        int count;
        try
        {
            count = _gzip.Read(buffer);
        }
        catch (InvalidDataException) when (_input.HasGivenEndMember)
        {
            throw new EndOfStreamException();
        }

        // GZipStream asks for more input only when it has no output left, so one read never mixes the file with the appended member.
        if (!_input.HasGivenEndMember)
        {
            return count > 0 ? count : throw new InvalidDataException("Something other than a gzip member follows the last one.");
        }

        _hasEnded = true;
        return buffer[..count].SequenceEqual(EndText) ? 0 : throw new EndOfStreamException();
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        _input.Dispose();
        base.Dispose(disposing);
    }

    private static byte[] Compress(ReadOnlySpan<byte> text)
    {
        using var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.Optimal))
        {
            gzip.Write(text);
        }

        return member.ToArray();
    }

    private sealed class Input(Stream file, long length) : ForwardStream
    {
        private long _left = length;

        public bool HasGivenEndMember { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            var count = file.Read(buffer[..(int)Math.Min(buffer.Length, _left)]);
            _left -= count;
            if (count > 0 || HasGivenEndMember)
            {
                return count;
            }

            HasGivenEndMember = true;
            EndMember.CopyTo(buffer);
            return EndMember.Length;
        }
    }
}
