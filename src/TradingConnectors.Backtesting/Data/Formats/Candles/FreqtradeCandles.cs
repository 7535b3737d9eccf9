using System.Text;

namespace TradingConnectors.Backtesting;

/// <summary>freqtrade's JSON: one list of rows, each a time, four prices and a volume. It is usually a single line, so it is read a row at a time.</summary>
internal sealed class FreqtradeCandles(FileReading reading, FileContent content, TextReader text)
{
    private const int MaxRowLength = 1_000;

    private readonly StringBuilder _row = new();
    private long _line = 1;
    private long _count;

    public static FileFormat Format { get; } = new("freqtrade-json", Read);

    private static IEnumerable<MarketEvent> Read(FileReading reading)
    {
        // freqtrade keeps these in the same layout and folder, but they are not prices that traded.
        var name = Path.GetFileName(reading.Path);
        if (Array.Exists(["-mark.", "-index.", "-premiumIndex.", "-funding_rate."], kind => name.Contains(kind, StringComparison.Ordinal)))
        {
            throw new UnknownFormatException("these are freqtrade's mark prices, index prices or funding rates, which are not read");
        }

        if (reading.PairFromName() is not { } pair)
        {
            yield break;
        }

        using var content = reading.OpenContent();
        using var text = content.OpenText();
        foreach (var next in new CandleSequence(reading, [pair], isStampedAtClose: false).Read(new FreqtradeCandles(reading, content, text).ReadRows()))
        {
            yield return next;
        }
    }

    private IEnumerable<CandleRow> ReadRows()
    {
        Expect('[', NextSymbol());
        var symbol = NextSymbol();
        while (symbol != ']')
        {
            if (_count > 0)
            {
                Expect(',', symbol);
                symbol = NextSymbol();
            }

            Expect('[', symbol);
            yield return ReadRow();
            symbol = NextSymbol();
        }

        if (NextSymbol() >= 0)
        {
            throw new FormatException("more text follows the end of the list");
        }
    }

    private CandleRow ReadRow()
    {
        _count++;
        _row.Clear().Append('[');
        while (_row[^1] != ']')
        {
            var symbol = Next();
            Expect(symbol < 0 || _row.Length > MaxRowLength ? ']' : (char)symbol, symbol);
            _row.Append((char)symbol);
        }

        using var json = JsonLines.Parse(_row.ToString().AsMemory());
        try
        {
            var row = json.RootElement.Tuple("the row", 6);
            return new CandleRow
            {
                Line = _line,
                Time = row[0].AsTime("the time"),
                Open = row[1].AsPrice("the open"),
                High = row[2].AsPrice("the high"),
                Low = row[3].AsPrice("the low"),
                Close = row[4].AsPrice("the close"),
                Volume = row[5].AsAmount("the volume"),
            };
        }
        catch (FormatException fault)
        {
            throw new FormatException(FormattableString.Invariant($"in candle {_count}, {fault.Message}"), fault);
        }
    }

    private void Expect(char expected, int symbol)
    {
        if (symbol != expected)
        {
            throw new FormatException(symbol < 0
                ? "the list of candles has no end; the file is truncated"
                : FormattableString.Invariant($"near candle {_count}, {MessageText.Quote([(char)symbol])} stands where the JSON needs \"{expected}\""));
        }
    }

    private int NextSymbol()
    {
        var symbol = Next();
        while (symbol is ' ' or '\t' or '\r' or '\n')
        {
            symbol = Next();
        }

        return symbol;
    }

    private int Next()
    {
        var symbol = text.Read();
        _line += symbol == '\n' ? 1 : 0;
        reading.Line = _line;
        if (symbol < 0)
        {
            content.RefuseIfTruncated();
        }

        return symbol;
    }
}
