using System.Text;

namespace TradingConnectors.Cli;

/// <summary>A file's text as UTF-8 with line feeds, whatever it was saved as, and the places in it.</summary>
internal sealed class InputText
{
    // Unicode keeps this value out of text, so it can mark the bytes that did not decode.
    private const string Undecodable = "\uffff";

    private readonly string _name;

    private InputText(string name, string text)
    {
        _name = name;
        Bytes = Encoding.UTF8.GetBytes(text);
    }

    public byte[] Bytes { get; }

    public static InputText Decode(string name, ReadOnlySpan<byte> content)
    {
        var encodingName = DetectEncoding(content);
        var encoding = Encoding.GetEncoding(encodingName, EncoderFallback.ExceptionFallback, new DecoderReplacementFallback(Undecodable));
        var text = new InputText(name, encoding.GetString(content).TrimStart('\ufeff').Replace("\r\n", "\n").Replace('\r', '\n'));
        var fault = text.Bytes.AsSpan().IndexOf(Encoding.UTF8.GetBytes(Undecodable));
        return fault < 0 ? text : throw new CommandException($"{text.Locate(fault)}: the text is not valid {encodingName}; save the file as UTF-8.");
    }

    /// <summary>The file, line and column of a byte, in the form that editors jump to. Columns count characters from 1.</summary>
    public string Locate(int offset)
    {
        var before = Bytes.AsSpan(0, offset);
        var line = before[(before.LastIndexOf((byte)'\n') + 1)..];
        return FormattableString.Invariant($"{_name}:{before.Count((byte)'\n') + 1}:{Encoding.UTF8.GetCharCount(line) + 1}");
    }

    /// <summary>The offset of a byte in a line, with both counted from 0.</summary>
    public int FindOffset(long line, long byteInLine)
    {
        var start = 0;
        for (var passed = 0; passed < line; passed++)
        {
            start += Bytes.AsSpan(start).IndexOf((byte)'\n') + 1;
        }

        return (int)Math.Min(start + byteInLine, Bytes.Length);
    }

    public string GetRestOfLine(int offset)
    {
        var rest = Bytes.AsSpan(offset);
        var end = rest[1..].IndexOf((byte)'\n');
        return Encoding.UTF8.GetString(end < 0 ? rest : rest[..(end + 1)]);
    }

    // JSON begins with an ASCII character, so without a mark the zero bytes give the encoding away.
    private static string DetectEncoding(ReadOnlySpan<byte> content) => content switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => "UTF-32LE",
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => "UTF-32BE",
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => "UTF-16LE",
        [0xFE, 0xFF, ..] or [0, not 0, ..] => "UTF-16BE",
        _ => "UTF-8",
    };
}
