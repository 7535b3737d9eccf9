namespace TradingConnectors.Backtesting;

/// <summary>A file's text, handed on in whole lines only, none longer than a limit. Lines end in LF, CRLF or CR.</summary>
internal sealed class LineText : TextReader
{
    private const int InitialCharacters = 1 << 16;

    private readonly FileReading _reading;
    private readonly FileContent _content;
    private readonly StreamReader _text;
    private readonly int _maxLine;
    private char[] _buffer = new char[InitialCharacters];
    private int _start;
    private int _wholeEnd;
    private int _end;
    private long _wholeLines;
    private bool _hasEnded;

    public LineText(FileReading reading, int maxLine)
    {
        _reading = reading;
        _maxLine = maxLine;
        _content = reading.OpenContent();
        try
        {
            _text = _content.OpenText();
        }
        catch
        {
            _content.Dispose();
            throw;
        }
    }

    /// <summary>Whether an unfinished file ended in the middle of a line, which was dropped.</summary>
    public bool HasDroppedPartOfLine { get; private set; }

    /// <summary>Gives the next line without its end. It is valid until the next read.</summary>
    public bool TryReadLine(out ReadOnlyMemory<char> line)
    {
        if (!HasWholeLines())
        {
            line = default;
            return false;
        }

        var rest = _buffer.AsMemory(_start, _wholeEnd - _start);
        var length = rest.Span.IndexOfAny('\n', '\r');
        line = length < 0 ? rest : rest[..length];
        _start += length < 0 ? rest.Length : length + (rest.Span[length..].StartsWith("\r\n") ? 2 : 1);
        return true;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var count = HasWholeLines() ? Math.Min(buffer.Length, _wholeEnd - _start) : 0;
        _buffer.AsSpan(_start, count).CopyTo(buffer);
        _start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _text.Dispose();
        _content.Dispose();
        base.Dispose(disposing);
    }

    private static int CountLines(ReadOnlySpan<char> text) => text.Count('\n') + (text.Contains('\r') ? text.Count('\r') - text.Count("\r\n") : 0);

    private bool HasWholeLines()
    {
        try
        {
            while (_start == _wholeEnd && !_hasEnded)
            {
                Fill();
            }

            return _start < _wholeEnd;
        }
        catch
        {
            // This text is ahead of the row that is being parsed.
            _reading.Line = _wholeLines + 1;
            throw;
        }
    }

    private void Fill()
    {
        MakeRoom();
        var searched = Math.Max(0, _end - 1);
        var count = _text.Read(_buffer.AsSpan(_end, Math.Min(InitialCharacters, _buffer.Length - _end)));
        _end += count;
        var added = _buffer.AsSpan(searched, _end - searched);
        var firstEnd = added.IndexOfAny('\n', '\r');
        if ((firstEnd < 0 ? _end : searched + firstEnd) > _maxLine)
        {
            throw new FormatException(FormattableString.Invariant($"the line is longer than {_maxLine:N0} characters, which is the limit"));
        }

        // A CR at the very end waits for the LF that may follow it.
        var lastEnd = (count > 0 && added.EndsWith('\r') ? added[..^1] : added).LastIndexOfAny('\n', '\r');
        _wholeEnd = lastEnd < 0 ? 0 : searched + lastEnd + 1;
        _wholeLines += CountLines(_buffer.AsSpan(0, _wholeEnd));
        if (count == 0 && _wholeEnd == 0)
        {
            End();
        }
    }

    private void MakeRoom()
    {
        if (_wholeEnd > 0)
        {
            _buffer.AsSpan(_wholeEnd, _end - _wholeEnd).CopyTo(_buffer);
            _end -= _wholeEnd;
            _start = 0;
            _wholeEnd = 0;
        }

        if (_end == _buffer.Length)
        {
            Array.Resize(ref _buffer, _buffer.Length * 2);
        }
    }

    private void End()
    {
        _hasEnded = true;
        if (_reading.IsUnfinished)
        {
            HasDroppedPartOfLine = _end > 0;
        }
        else
        {
            _content.RefuseIfTruncated();
            _wholeEnd = _end;
        }
    }
}
