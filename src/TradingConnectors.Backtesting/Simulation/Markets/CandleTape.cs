namespace TradingConnectors.Backtesting;

/// <summary>A market's candles of every interval, built from the data's trades or candles, or failing both from its mid prices.</summary>
internal sealed class CandleTape(string tradingPair)
{
    private static readonly TimeSpan[] UsualIntervals =
        [TimeSpan.FromSeconds(1), TimeSpan.FromMinutes(1), TimeSpan.FromMinutes(5), TimeSpan.FromMinutes(15), TimeSpan.FromHours(1), TimeSpan.FromHours(4), TimeSpan.FromDays(1)];

    private const int MaxIntervals = 32;

    private readonly List<CandleTrack> _tracks = [.. UsualIntervals.Select(interval => new CandleTrack(tradingPair, interval))];
    private Candle? _dataCandle;

    public bool HasDataCandles => _dataCandle is not null;

    /// <summary>The intervals that the data is fine enough for.</summary>
    public IEnumerable<TimeSpan> Intervals => _tracks.Where(CanServe).Select(track => track.Interval);

    public void AddTrade(DateTimeOffset time, TradeEvent trade, DateTimeOffset seenAt) => AddPoint(time, trade.Price, trade.Amount, trades: 1, seenAt);

    public void AddMid(DateTimeOffset time, decimal price, DateTimeOffset seenAt) => AddPoint(time, price, amount: 0, trades: 0, seenAt);

    public void AddCandle(Candle candle, DateTimeOffset seenAt)
    {
        if (candle.Interval != _dataCandle?.Interval && candle.Interval > TimeSpan.Zero && _tracks.Count < MaxIntervals && !_tracks.Exists(track => track.Interval == candle.Interval))
        {
            _tracks.Add(new CandleTrack(tradingPair, candle.Interval));
        }

        _dataCandle = candle;
        foreach (var track in _tracks)
        {
            track.AddCandle(candle, seenAt);
        }
    }

    /// <exception cref="NotSupportedException">The data's own candles do not add up to these.</exception>
    public CandleTrack TrackOf(TimeSpan interval)
    {
        if (_tracks.Find(track => track.Interval == interval) is { } found && CanServe(found))
        {
            return found;
        }

        var held = _dataCandle is { } candle ? $"candles of {Decimals.Text(candle.Interval)}, such as the one that opens at {candle.OpenTime:O}" : "no such candles";
        throw new NotSupportedException($"the data of {tradingPair} has {held}. Candles of {Decimals.Text(interval)}, counted from 1970 in UTC, cannot be built from them.");
    }

    private bool CanServe(CandleTrack track) => !track.IsEmpty || _dataCandle is null;

    private void AddPoint(DateTimeOffset time, decimal price, decimal amount, int trades, DateTimeOffset seenAt)
    {
        foreach (var track in _tracks)
        {
            track.AddPoint(time, price, amount, trades, seenAt);
        }
    }
}
