namespace TradingConnectors.Backtesting;

/// <summary>Candles in a table, under the column names that exchanges and libraries use.</summary>
internal sealed class CandleTable
{
    private static readonly string[][] PriceNames = [["open", "o", "open_price"], ["high", "h", "high_price"], ["low", "l", "low_price"], ["close", "c", "close_price"]];
    private static readonly string[] TimeNames = ["open_time", "time_open", "start_time", "started_at", "start", "timestamp", "unix", "datetime", "date", "time", "t", "ts"];
    private static readonly string[] CloseTimeNames = ["close_time", "time_close", "end_time"];
    private static readonly string[] VolumeNames = ["volume", "v", "vol", "base_volume", "base_token_volume"];

    private readonly FileReading _reading;
    private readonly Table _table;
    private readonly int[] _prices;
    private readonly int _volume;
    private readonly int _time;
    private readonly int? _clock;
    private readonly int? _closeTime;
    private readonly int? _symbol;
    private readonly int? _exchange;
    private readonly int? _trades;
    private readonly OrderedDictionary<string, bool> _pairs = [];

    private CandleTable(FileReading reading, Table table)
    {
        _reading = reading;
        _table = table;
        var header = table.Layout;
        _prices = Array.ConvertAll(PriceNames, names => table.Column(names));
        _volume = table.Column([.. VolumeNames, .. header.Keys.Where(key => key.StartsWith("volume", StringComparison.Ordinal))]);
        _time = FindTime(header);
        _closeTime = header.Find(CloseTimeNames) is { } close && close != _time ? close : null;
        _clock = header.Keys[_time] == "date" ? header.Find("time") : null;
        _symbol = header.Find("symbol", "ticker", "pair", "trading_pair");
        _exchange = _symbol is null ? null : header.Find("exchange");
        _trades = header.Find("trades", "count", "n");
    }

    // Hyperliquid calls a candle's close T. With capitals throughout, the header no longer says which time that is.
    private bool IsStampedAtClose => _table.Layout.Find(CloseTimeNames) == _time || (_table.Layout.Names[_time] == "T" && _table.Layout.Names[_prices[0]] == "o");

    public static bool IsHeader(TableLayout header) => PriceNames.Count(names => Array.Exists(names, header.Has)) >= PriceNames.Length - 1;

    public static FileFormat Format(string name, TableLayout header) => new(name, reading => Read(reading, header));

    private static IEnumerable<MarketEvent> Read(FileReading reading, TableLayout header)
    {
        using var table = new Table(reading, header);
        var candles = new CandleTable(reading, table);
        foreach (var next in new CandleSequence(reading, candles._pairs.Keys, candles.IsStampedAtClose).Read(candles.ReadRows()))
        {
            yield return next;
        }
    }

    // pandas writes the times as an index, which may have no name. yfinance heads it with the word Price.
    private static int FindTime(TableLayout header)
    {
        var similar = header.Keys.Where(key => key.StartsWith("date", StringComparison.Ordinal) || key.StartsWith("time", StringComparison.Ordinal));
        return header.Find([.. TimeNames, .. CloseTimeNames, .. similar])
            ?? (header.Keys[0] is "" or "unnamed0" or "index" or "price" ? 0 : throw new FormatException("the header has no column named timestamp, date or time"));
    }

    private IEnumerable<CandleRow> ReadRows()
    {
        var named = _symbol is null ? _reading.PairFromName() : null;
        while (_table.MoveNext())
        {
            if (HoldsNoCandle())
            {
                continue;
            }

            if (_exchange is { } exchange)
            {
                TardisRows.ReadExchange(_reading, _table, exchange);
            }

            if ((_symbol is { } symbol ? _reading.PairOf(_table[symbol]) : named) is { } pair)
            {
                _pairs.TryAdd(pair, true, out var market);
                yield return ReadRow(market);
            }
        }
    }

    // yfinance's header has a second row, and resampling in pandas leaves a row without prices for an interval without trades.
    private bool HoldsNoCandle() =>
        _table.Is(_time, "Ticker") || (Array.TrueForAll(_prices, _table.IsMissing) && (_table.IsMissing(_volume) || _table.Amount(_volume) == 0));

    private CandleRow ReadRow(int market) => new()
    {
        Line = _reading.Line,
        Market = market,
        Time = ReadTime(),
        CloseTime = _closeTime is { } close ? _table.Time(close) : null,
        Open = _table.Price(_prices[0]),
        High = _table.Price(_prices[1]),
        Low = _table.Price(_prices[2]),
        Close = _table.Price(_prices[3]),
        Volume = _table.Amount(_volume),
        TradeCount = _trades is { } trades && !_table.IsMissing(trades) ? (long)_table.Amount(trades) : 0,
    };

    // Beside a date, a column named time holds either the time of day or the whole time.
    private DateTimeOffset ReadTime() => _clock switch
    {
        null => _table.Time(_time),
        { } clock when _table[clock].IndexOf(':') is 1 or 2 => _table.Time(_time, clock),
        { } whole => _table.Time(whole),
    };
}
