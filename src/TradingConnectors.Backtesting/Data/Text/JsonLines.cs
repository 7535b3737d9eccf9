using System.Text.Json;

namespace TradingConnectors.Backtesting;

/// <summary>Reads files that have a JSON value on each line.</summary>
internal static class JsonLines
{
    public delegate void LineReader(ReadOnlyMemory<char> line, List<MarketEvent> events);

    /// <summary>Gives each line that is not blank to a reader, and yields the events that it adds.</summary>
    public static IEnumerable<MarketEvent> Read(FileReading reading, LineReader read)
    {
        using var text = new LineText(reading, DataLimits.JsonLine);
        List<MarketEvent> events = [];
        while (text.TryReadLine(out var line))
        {
            reading.Line++;
            if (line.Span.IsWhiteSpace())
            {
                continue;
            }

            events.Clear();
            read(line.TrimStart('\ufeff').Trim(), events);
            foreach (var next in events)
            {
                yield return next;
            }
        }
    }

    public static JsonDocument Parse(ReadOnlyMemory<char> json)
    {
        try
        {
            return JsonDocument.Parse(json);
        }
        catch (Exception fault) when (fault is JsonException or ArgumentException)
        {
            throw new FormatException($"{MessageText.Quote(json.Span)} is not valid JSON; the file may be truncated", fault);
        }
    }
}
