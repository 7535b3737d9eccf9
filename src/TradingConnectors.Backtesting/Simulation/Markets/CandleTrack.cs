using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>
/// The latest candles of one interval. They are built in exchange time, so each is exact, and one is given out only once it has closed
/// and all that went into it has been received.
/// </summary>
internal sealed class CandleTrack(string tradingPair, TimeSpan interval)
{
    private const int CandlesKept = 5_000;
    private const int CandlesDroppedAtOnce = 100;

    private readonly List<Bar> _bars = [];
    private long _coveredUntil;
    private long _longestDelay;

    public TimeSpan Interval => interval;

    public bool IsEmpty => _bars.Count == 0;

    /// <summary>When the candle that holds this time opens.</summary>
    public DateTimeOffset OpenOf(DateTimeOffset time) => new(OpenOf(time.UtcTicks), TimeSpan.Zero);

    public void AddPoint(DateTimeOffset time, decimal price, decimal amount, int trades, DateTimeOffset seenAt)
    {
        var bar = BarAt(time.UtcTicks, price);
        if (trades > 0 && bar.Trades == 0 && bar.Volume == 0)
        {
            // Mid prices stood in only until the first trade.
            bar.Open = bar.High = bar.Low = price;
        }

        bar.Add(price, price, price, amount, trades, seenAt.UtcTicks);
        Cover(time.UtcTicks + 1, seenAt);
    }

    /// <summary>Takes a candle that lies within one of these, unless trades or shorter candles have already covered a part of its time.</summary>
    public void AddCandle(Candle candle, DateTimeOffset seenAt)
    {
        var open = candle.OpenTime.UtcTicks;
        var fits = candle.Interval > TimeSpan.Zero && interval.Ticks % candle.Interval.Ticks == 0 && (open - OpenOf(open)) % candle.Interval.Ticks == 0;
        if (fits && open >= _coveredUntil)
        {
            BarAt(open, candle.Open).Add(candle.High, candle.Low, candle.Close, candle.Volume, candle.TradeCount, seenAt.UtcTicks);
            Cover(candle.CloseTime.UtcTicks, seenAt);
        }
    }

    /// <summary>When all of the candle with this open has been received.</summary>
    public DateTimeOffset SeenAt(DateTimeOffset openTime)
    {
        var index = FirstFrom(openTime.UtcTicks);
        return index < _bars.Count && _bars[index].OpenTicks == openTime.UtcTicks ? new DateTimeOffset(_bars[index].SeenTicks, TimeSpan.Zero) : openTime;
    }

    public CandlePage Read(DateTimeOffset since, DateTimeOffset until, DateTimeOffset now)
    {
        // Only a candle that closed within the longest feed delay can still be on its way.
        var completeUpTo = now.UtcTicks;
        for (var index = _bars.Count - 1; index >= 0 && _bars[index].OpenTicks + interval.Ticks >= now.UtcTicks - _longestDelay; index--)
        {
            completeUpTo = _bars[index].SeenTicks > now.UtcTicks ? _bars[index].OpenTicks : completeUpTo;
        }

        List<Candle> candles = [];
        for (var index = FirstFrom(since.UtcTicks); index < _bars.Count && _bars[index].OpenTicks < until.UtcTicks && _bars[index].OpenTicks + interval.Ticks <= completeUpTo; index++)
        {
            candles.Add(_bars[index].ToCandle(tradingPair, interval));
        }

        return new CandlePage { Candles = candles, CompleteUpTo = new DateTimeOffset(completeUpTo, TimeSpan.Zero) };
    }

    private void Cover(long until, DateTimeOffset seenAt)
    {
        _coveredUntil = until;
        _longestDelay = Math.Max(_longestDelay, seenAt.UtcTicks - until);
    }

    private long OpenOf(long ticks)
    {
        var excess = (ticks - DateTimeOffset.UnixEpoch.UtcTicks) % interval.Ticks;
        return ticks - (excess < 0 ? excess + interval.Ticks : excess);
    }

    private int FirstFrom(long ticks)
    {
        var index = _bars.Count;
        while (index > 0 && _bars[index - 1].OpenTicks >= ticks)
        {
            index--;
        }

        return index;
    }

    private Bar BarAt(long ticks, decimal open)
    {
        if (_bars.Count == 0 || ticks >= _bars[^1].OpenTicks + interval.Ticks)
        {
            if (_bars.Count == CandlesKept + CandlesDroppedAtOnce)
            {
                _bars.RemoveRange(0, CandlesDroppedAtOnce);
            }

            _bars.Add(new Bar { OpenTicks = OpenOf(ticks), Open = open, High = open, Low = open });
        }

        return _bars[^1];
    }

    private sealed class Bar
    {
        private decimal _close;

        public required long OpenTicks { get; init; }

        public required decimal Open { get; set; }

        public required decimal High { get; set; }

        public required decimal Low { get; set; }

        public decimal Volume { get; private set; }

        public long Trades { get; private set; }

        public long SeenTicks { get; private set; }

        public void Add(decimal high, decimal low, decimal close, decimal volume, long trades, long seenTicks)
        {
            High = Math.Max(High, high);
            Low = Math.Min(Low, low);
            _close = close;
            Volume += volume;
            Trades += trades;
            SeenTicks = Math.Max(SeenTicks, seenTicks);
        }

        public Candle ToCandle(string pair, TimeSpan length) => new()
        {
            TradingPair = pair,
            OpenTime = new DateTimeOffset(OpenTicks, TimeSpan.Zero),
            Interval = length,
            Open = Open,
            High = High,
            Low = Low,
            Close = _close,
            Volume = Volume,
            TradeCount = Trades,
        };
    }
}
