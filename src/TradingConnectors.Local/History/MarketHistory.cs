using System.Collections.Immutable;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>One market's candles and funding rates, after its synthetic past if it has one. Nothing here is saved.</summary>
internal sealed class MarketHistory(string pair, ChainClock clock, SyntheticPast? past, bool hasFunding)
{
    public const int FundingRatesKept = 5_000;

    private readonly Queue<PastFunding> _funding = new();
    private CandleSeries[] _series = NewSeries(past);

    /// <summary>One second, and dYdX's.</summary>
    public static ImmutableArray<TimeSpan> Intervals { get; } =
        [TimeSpan.FromSeconds(1), .. new[] { 1, 5, 15, 30, 60, 240, 1_440 }.Select(minutes => TimeSpan.FromMinutes(minutes))];

    /// <summary>The time of the last block. That of a loaded exchange can lie before the end of the past.</summary>
    public DateTimeOffset Now => past?.End > clock.LastBlock ? past.End : clock.LastBlock;

    public void AddTrade(decimal price, decimal amount) => Add(Bar.OfTrade(Now, price, amount));

    public void AddFunding(decimal rate, decimal price)
    {
        _funding.Enqueue(new(Now, rate, price));
        if (_funding.Count > FundingRatesKept)
        {
            _funding.Dequeue();
        }
    }

    /// <summary>Forgets all candles for these. Each counts as traded at its open time, so that every interval agrees with it.</summary>
    public void Replace(List<Bar> candles)
    {
        _series = NewSeries(null);
        foreach (var candle in candles)
        {
            Add(candle);
        }
    }

    public Candle? FindCurrent(TimeSpan interval) => SeriesOf(interval).Find(Bar.StartOf(Now, interval)) is { } bar ? ToCandle(bar, interval) : null;

    // Every later trade has the time of a later block.
    public CandlePage GetCandles(TimeSpan interval, DateTimeOffset since, DateTimeOffset until) => new()
    {
        Candles = SeriesOf(interval).Get(since, until > Now ? Now.AddTicks(1) : until).ConvertAll(bar => ToCandle(bar, interval)),
        CompleteUpTo = Now,
    };

    public IReadOnlyList<HistoricalFundingRate> GetFundingRates(DateTimeOffset since, DateTimeOffset until) =>
    [
        .. GetPastFunding(since, until)
            .Concat(_funding.Where(paid => paid.Time >= since && paid.Time < until))
            .Select(paid => new HistoricalFundingRate { TradingPair = pair, Rate = paid.Rate, Timestamp = paid.Time, Price = paid.Price }),
    ];

    private static CandleSeries[] NewSeries(SyntheticPast? past) => [.. Intervals.Select(interval => new CandleSeries(interval, past))];

    private List<PastFunding> GetPastFunding(DateTimeOffset since, DateTimeOffset until)
    {
        if (past is null || !hasFunding || _funding.Count == FundingRatesKept)
        {
            return [];
        }

        // A loaded exchange really pays for the hour in which its past ends.
        var firstPaid = _funding.TryPeek(out var first) ? Bar.StartOf(first.Time, MarketTape.FundingPeriod) : until;
        return past.GetFunding(since, until < firstPaid ? until : firstPaid);
    }

    private void Add(in Bar trades)
    {
        foreach (var series in _series)
        {
            series.Add(trades);
        }
    }

    private CandleSeries SeriesOf(TimeSpan interval) => Intervals.IndexOf(interval) is >= 0 and var index
        ? _series[index]
        : throw new NotSupportedException($"the local exchange has no candles of {interval}.");

    private Candle ToCandle(Bar bar, TimeSpan interval) => new()
    {
        TradingPair = pair,
        OpenTime = bar.OpenTime,
        Interval = interval,
        Open = bar.Open,
        High = bar.High,
        Low = bar.Low,
        Close = bar.Close,
        Volume = bar.Volume,
        TradeCount = bar.Trades,
    };
}
