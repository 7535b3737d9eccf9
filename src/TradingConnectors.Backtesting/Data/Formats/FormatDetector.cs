using System.Text.RegularExpressions;

namespace TradingConnectors.Backtesting;

/// <summary>Recognises a file's format by its first characters.</summary>
internal static partial class FormatDetector
{
    private const int HeadCharacters = 1 << 16;

    private static readonly FileFormat Empty = new("empty", _ => []);

    [GeneratedRegex(@"^\[\s*(\[\s*""?[0-9]|\]\s*$)")]
    private static partial Regex RowsOfNumbers { get; }

    [GeneratedRegex(@"^[0-9]{19} \{")]
    private static partial Regex TimeAndFrame { get; }

    [GeneratedRegex(@"^(\{|\[\s*[""\[{])")]
    private static partial Regex Json { get; }

    public static FileFormat Detect(FileReading reading)
    {
        using var content = reading.OpenContent();
        using var text = content.OpenText();
        var buffer = new char[HeadCharacters];
        var head = new string(buffer, 0, text.ReadBlock(buffer));
        if (!head.Contains('\n', StringComparison.Ordinal))
        {
            if (reading.IsUnfinished)
            {
                return Empty;
            }

            content.RefuseIfTruncated();
        }

        var start = head.TrimStart();
        var wholeLines = head.Length < HeadCharacters ? head : head[..(head.AsSpan().LastIndexOfAny('\n', '\r') + 1)];
        if ((DetectJson(start) ?? TableDetector.Detect(wholeLines)) is { } format)
        {
            return format;
        }

        content.RefuseIfTruncated();
        if (head.Length == HeadCharacters)
        {
            RefuseLongLine(reading);
        }
        else if (start.Length == 0)
        {
            // Tardis serves an empty gzip for a day without data. An empty plain file is what a failed export leaves.
            return content.IsCompressed || reading.Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Empty : throw new UnknownFormatException("the file is empty");
        }

        reading.Line = head.AsSpan(0, head.Length - start.Length).Count('\n') + 1;
        throw new UnknownFormatException($"this is not a header or a row of any market data format that is read: {MessageText.Quote(start.Split('\n', '\r')[0])}");
    }

    private static FileFormat? DetectJson(string start)
    {
        bool Has(string key) => start.Contains($"\"{key}\"", StringComparison.Ordinal);

        return start switch
        {
            _ when TimeAndFrame.IsMatch(start) => CollectorLines.Format,
            _ when RowsOfNumbers.IsMatch(start) => FreqtradeCandles.Format,
            _ when !Json.IsMatch(start) => null,
            _ when Has("raw") && Has("l2Book") => HyperliquidFiles.Archive,
            _ when Has("block_number") && Has("events") => HyperliquidFiles.FillsByBlock,
            _ when Has("crossed") && Has("px") => HyperliquidFiles.Fills,
            _ when Has("side_info") && Has("px") => HyperliquidFiles.Trades,
            _ => null,
        };
    }

    private static void RefuseLongLine(FileReading reading)
    {
        using var text = new LineText(reading, DataLimits.TableLine);
        try
        {
            for (var line = 0; line < DataLimits.TitleLines; line++)
            {
                text.TryReadLine(out _);
            }
        }
        catch (FormatException limit)
        {
            throw new UnknownFormatException(limit.Message);
        }
    }
}
