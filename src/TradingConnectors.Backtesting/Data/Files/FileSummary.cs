namespace TradingConnectors.Backtesting;

/// <summary>What one file holds, found by reading all of it as a backtest would.</summary>
internal sealed class FileSummary
{
    // Trades and prices come when they come, so a pause in them counts only if it is far longer than usual.
    private const int UsualSpacingsInGap = 100;

    private readonly Dictionary<string, Progress> _markets = [];
    private readonly TimeSpan _maxSilence;
    private readonly bool _hasBooks;
    private readonly RecordingInfo? _recording;

    private FileSummary(MarketFile file, TimeSpan maxSilence)
    {
        _maxSilence = maxSilence;
        _hasBooks = file.Markets.Any(market => market.Channels.Overlaps([Channel.Books, Channel.Quotes]));
        _recording = file.Recording;
    }

    /// <summary>How many events it gives, without the gaps.</summary>
    public long Events { get; private set; }

    /// <summary>The earliest exchange time; for candles, the first one's open.</summary>
    public DateTimeOffset? First { get; private set; }

    /// <summary>The latest exchange time; for candles, the last one's open.</summary>
    public DateTimeOffset? Last { get; private set; }

    public long Gaps { get; private set; }

    public IEnumerable<string> TradingPairs => _markets.Keys.Order(StringComparer.Ordinal);

    public static FileSummary Of(MarketFile file, MarketFileOptions options)
    {
        var summary = new FileSummary(file, options.MaxSilence);
        foreach (var next in FileMerge.Read([file], pair => pair, options.MaxSilence))
        {
            summary.Add(next);
        }

        return summary;
    }

    private void Add(MarketEvent next)
    {
        if (next is GapEvent)
        {
            Gaps++;
            return;
        }

        Events++;
        var time = (next as CandleEvent)?.Candle.OpenTime ?? next.ExchangeTime;
        First = First < time ? First : time;
        Last = Last > time ? Last : time;
        if (_markets.TryGetValue(next.TradingPair, out var before))
        {
            Gaps += !_hasBooks && FollowsGap(next, before) ? 1 : 0;
            _markets[next.TradingPair] = before with { Last = next.ReceiveTime, Count = before.Count + 1 };
        }
        else
        {
            _markets[next.TradingPair] = new Progress(next.ReceiveTime, next.ReceiveTime, Count: 1);
        }
    }

    private bool FollowsGap(MarketEvent next, Progress before)
    {
        var silence = next.ReceiveTime - before.Last;
        if (next is CandleEvent { Candle.Interval: var interval })
        {
            return silence > interval;
        }

        if (_recording is not null && next is not FundingEvent)
        {
            return _recording.Gaps.Any(gap => gap.From >= before.Last && gap.From < next.ReceiveTime);
        }

        return silence > _maxSilence && before.Count > 1 && silence / UsualSpacingsInGap > (before.Last - before.First) / (before.Count - 1);
    }

    private readonly record struct Progress(DateTimeOffset First, DateTimeOffset Last, long Count);
}
