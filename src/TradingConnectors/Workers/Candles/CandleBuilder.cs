namespace TradingConnectors.Workers;

/// <summary>
/// Turns ranges of source candles into an unbroken series: it skips what it has had, fills intervals without trades, and merges
/// source candles into longer ones. The series begins with the first candle that is known from its open, and is not before the first wanted.
/// </summary>
internal sealed class CandleBuilder(CandleGrid grid, DateTimeOffset since, decimal? lastClose, DateTimeOffset firstWanted)
{
    private decimal? _lastClose = lastClose;
    private Candle? _unfinished;

    /// <summary>When the next source candle that is needed opens.</summary>
    public DateTimeOffset Next { get; private set; } = since;

    /// <summary>How far the next read should get: to the close of the next candle of the series, or a whole page towards it.</summary>
    public DateTimeOffset NeededUntil => Times.Min(grid.OpenOf(Next) + grid.Interval, Next + grid.PageLength);

    /// <summary>Takes a range that begins no later than <see cref="Next"/>, and returns the candles that it completes.</summary>
    public List<Candle> Add(CandleRange range)
    {
        List<Candle> closed = [];
        foreach (var candle in range.Candles.Where(candle => candle.OpenTime >= Next && candle.OpenTime < range.Until))
        {
            FillUntil(candle.OpenTime, closed);
            Append(candle, closed);
        }

        FillUntil(range.Until, closed);
        return closed.FindAll(candle => candle.OpenTime >= firstWanted);
    }

    private static Candle Merge(Candle earlier, Candle later) => earlier with
    {
        High = Math.Max(earlier.High, later.High),
        Low = Math.Min(earlier.Low, later.Low),
        Close = later.Close,
        Volume = earlier.Volume + later.Volume,
        TradeCount = earlier.TradeCount + later.TradeCount,
    };

    private static bool HasTrades(Candle candle) => candle.Volume > 0 || candle.TradeCount > 0;

    private void FillUntil(DateTimeOffset until, List<Candle> closed)
    {
        if (_lastClose is not { } price)
        {
            Next = Times.Max(Next, until);
            return;
        }

        while (Next < until)
        {
            Append(new Candle { TradingPair = grid.TradingPair, OpenTime = Next, Interval = grid.Source, Open = price, High = price, Low = price, Close = price, Volume = 0 }, closed);
        }
    }

    private void Append(Candle source, List<Candle> closed)
    {
        if (source.OpenTime == grid.OpenOf(source.OpenTime))
        {
            _unfinished = source;
        }
        else if (_unfinished is not null)
        {
            // Nothing traded at the price of a flat candle, so it sets no open, high or low of a candle that has trades.
            _unfinished = HasTrades(source) && !HasTrades(_unfinished) && _unfinished.High == _unfinished.Low ? source : Merge(_unfinished, source);
        }

        _lastClose = source.Close;
        Next = source.OpenTime + grid.Source;
        if (_unfinished is not null && Next == grid.OpenOf(Next))
        {
            closed.Add(_unfinished with { OpenTime = Next - grid.Interval, Interval = grid.Interval });
            _unfinished = null;
        }
    }
}
