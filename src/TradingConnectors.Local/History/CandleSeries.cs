namespace TradingConnectors.Local;

/// <summary>A market's candles of one interval. Only those with trades are stored; the others are made when they are read.</summary>
internal sealed class CandleSeries
{
    /// <summary>At least so many candles with trades are remembered.</summary>
    public const int Kept = 5_000;

    // Dropping one at a time would move the whole list for each.
    private const int DroppedAtOnce = 100;

    private static readonly Comparer<Bar> ByTime = Comparer<Bar>.Create((left, right) => left.OpenTime.CompareTo(right.OpenTime));

    private readonly List<Bar> _traded = [];
    private SyntheticPast? _past;
    private List<Bar>? _begunInPast;

    public CandleSeries(TimeSpan interval, SyntheticPast? past)
    {
        Interval = interval;
        _past = past;
    }

    public TimeSpan Interval { get; }

    /// <summary>Takes in trades, which are no older than those before.</summary>
    public void Add(in Bar trades)
    {
        if (_traded.Count > 0 && trades.OpenTime < _traded[^1].OpenTime + Interval)
        {
            _traded[^1] = _traded[^1].Then(trades);
            return;
        }

        _traded.Add(trades with { OpenTime = Bar.StartOf(trades.OpenTime, Interval) });
        if (_traded.Count > Kept + DroppedAtOnce)
        {
            _traded.RemoveRange(0, DroppedAtOnce);

            // The gap between the past and what is left would pass for idle time.
            _past = null;
        }
    }

    /// <summary>The candles that open at or after one time and before another, oldest first and without gaps.</summary>
    public List<Bar> Get(DateTimeOffset since, DateTimeOffset until)
    {
        if (_past is null && _traded.Count == 0)
        {
            return [];
        }

        var firstLive = Bar.StartOf(_past?.End ?? _traded[0].OpenTime, Interval);
        var candles = _past?.GetCandles(Interval, since, until < firstLive ? until : firstLive) ?? [];
        for (var time = since > firstLive ? Bar.StartOf(since, Interval) : firstLive; time < until; time += Interval)
        {
            if (time >= since && Find(time) is { } candle)
            {
                candles.Add(candle);
            }
        }

        return candles;
    }

    /// <summary>The candle that opens then, which is not one that lies wholly in the past. Null before the first trade.</summary>
    public Bar? Find(DateTimeOffset openTime)
    {
        var index = _traded.BinarySearch(Bar.Idle(openTime, 0), ByTime);
        if (FindBegunInPast(openTime) is { } begun)
        {
            return index >= 0 ? begun.Then(_traded[index]) : begun;
        }

        if (index >= 0)
        {
            return _traded[index];
        }

        var lastClose = ~index > 0 ? _traded[~index - 1].Close : _past?.LastPrice;
        return lastClose is { } price ? Bar.Idle(openTime, price) : null;
    }

    private Bar? FindBegunInPast(DateTimeOffset openTime)
    {
        if (_past is null || openTime >= _past.End)
        {
            return null;
        }

        _begunInPast ??= _past.GetCandles(Interval, Bar.StartOf(_past.End, Interval), _past.End);
        return _begunInPast is [var begun] ? begun : null;
    }
}
