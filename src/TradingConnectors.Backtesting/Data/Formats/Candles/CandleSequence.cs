using System.Globalization;
using System.Text.RegularExpressions;

namespace TradingConnectors.Backtesting;

/// <summary>Turns a file's rows into candles, oldest first. The first rows show the interval and which way the file runs.</summary>
internal sealed partial class CandleSequence(FileReading reading, IReadOnlyList<string> pairs, bool isStampedAtClose)
{
    private const int RowsToJudge = 100;
    private const int RarestInterval = 4;
    private const int MaxRowsToJudge = DataLimits.MarketsInFile * 3;

    private readonly Dictionary<int, DateTimeOffset> _lastOpens = [];
    private TimeSpan _interval;
    private CandleStamp _stamp;

    [GeneratedRegex(@"(?<![A-Za-z0-9])(?<count>[1-9][0-9]?)(?<unit>[smhdw])(?![A-Za-z0-9])")]
    private static partial Regex IntervalInName { get; }

    public IEnumerable<MarketEvent> Read(IEnumerable<CandleRow> rows)
    {
        using var rest = rows.GetEnumerator();
        List<CandleRow> head = [];
        while (head.Count < Math.Clamp(pairs.Count * RowsToJudge, RowsToJudge, MaxRowsToJudge) && rest.MoveNext())
        {
            head.Add(rest.Current);
        }

        if (head.Count == 0)
        {
            yield break;
        }

        var steps = head.GroupBy(row => row.Market).SelectMany(market => market.Zip(market.Skip(1), (row, next) => next.Time - row.Time)).ToList();
        _interval = reading.Options.CandleInterval ?? FindInterval(head, steps);
        _stamp = FindStamp(head[0]);
        var all = head.Concat(Remaining(rest));
        var isNewestFirst = steps.Count(step => step < TimeSpan.Zero) > steps.Count(step => step > TimeSpan.Zero);
        foreach (var row in isNewestFirst ? ReversedRows.Of(all) : all)
        {
            yield return ToEvent(row);
        }
    }

    private static IEnumerable<CandleRow> Remaining(IEnumerator<CandleRow> rows)
    {
        while (rows.MoveNext())
        {
            yield return rows.Current;
        }
    }

    /// <summary>The end that a time such as 11:59:59.999 or 11:59:59 stands for; any other time as it is.</summary>
    private static DateTimeOffset RoundUpLastInstant(DateTimeOffset time, bool lastsMinutes)
    {
        var fraction = time.UtcTicks % TimeSpan.TicksPerSecond;
        return time.Millisecond == 999 || (lastsMinutes && time.Second == 59) ? time.AddTicks(TimeSpan.TicksPerSecond - fraction) : time;
    }

    private TimeSpan FindInterval(List<CandleRow> head, List<TimeSpan> steps)
    {
        // Binance closes a candle early when it stops for maintenance.
        var longest = head.Max(row => row.CloseTime is { } close ? RoundUpLastInstant(close, row.Time.Second == 0) - row.Time : TimeSpan.Zero);
        if (longest > TimeSpan.Zero)
        {
            return longest;
        }

        // Missing candles make steps longer, so the shortest is the interval, unless it is so rare that it is a stray time.
        var lengths = steps.Select(step => step.Duration()).Where(step => step > TimeSpan.Zero).CountBy(step => step).ToList();
        if (lengths.Count > 0)
        {
            var commonest = lengths.Max(length => length.Value);
            return lengths.Where(length => length.Value * RarestInterval >= commonest).Min(length => length.Key);
        }

        if (steps.Count > 0)
        {
            reading.Line = head[1].Line;
            throw new FormatException($"the time {MessageText.Time(head[1].Time)} is repeated");
        }

        return IntervalFromName() ?? throw new FormatException("one candle does not show how long it lasts; set the candle interval");
    }

    private TimeSpan? IntervalFromName()
    {
        var parts = IntervalInName.Match(Path.GetFileName(reading.Path));
        TimeSpan? unit = parts.Groups["unit"].Value switch
        {
            "s" => TimeSpan.FromSeconds(1),
            "m" => TimeSpan.FromMinutes(1),
            "h" => TimeSpan.FromHours(1),
            "d" => TimeSpan.FromDays(1),
            "w" => TimeSpan.FromDays(7),
            _ => null,
        };
        return unit?.Multiply(int.Parse(parts.Groups["count"].ValueSpan, CultureInfo.InvariantCulture));
    }

    private CandleStamp FindStamp(CandleRow first)
    {
        if (first.CloseTime is not null)
        {
            return CandleStamp.Open;
        }

        return reading.Options.CandleStamp ?? (isStampedAtClose || EndOf(first) != first.Time ? CandleStamp.Close : CandleStamp.Open);
    }

    private DateTimeOffset EndOf(CandleRow row) => RoundUpLastInstant(row.Time, _interval >= TimeSpan.FromMinutes(1));

    private CandleEvent ToEvent(CandleRow row)
    {
        // Rows are read ahead, so the reading has to be put back to this one for a message.
        reading.Line = row.Line;
        var open = _stamp == CandleStamp.Open ? row.Time : EndOf(row) - _interval;
        CheckPrices(row);
        CheckSpacing(row, open);
        var candle = new Candle
        {
            TradingPair = pairs[row.Market],
            OpenTime = open,
            Interval = _interval,
            Open = row.Open,
            High = row.High,
            Low = row.Low,
            Close = row.Close,
            Volume = row.Volume,
            TradeCount = row.TradeCount,
        };
        return new CandleEvent { TradingPair = candle.TradingPair, ExchangeTime = reading.InOrder(candle.CloseTime), Candle = candle };
    }

    private static void CheckPrices(CandleRow row)
    {
        if (row.High < row.Low)
        {
            throw new FormatException($"the high, {Decimals.Text(row.High)}, is below the low, {Decimals.Text(row.Low)}");
        }

        if (Math.Max(row.Open, row.Close) > row.High || Math.Min(row.Open, row.Close) < row.Low)
        {
            throw new FormatException($"the open or the close lies outside the low, {Decimals.Text(row.Low)}, and the high, {Decimals.Text(row.High)}");
        }
    }

    private void CheckSpacing(CandleRow row, DateTimeOffset open)
    {
        if (_lastOpens.TryGetValue(row.Market, out var last))
        {
            var step = open - last;
            if (step <= TimeSpan.Zero)
            {
                throw new FormatException(step == TimeSpan.Zero
                    ? $"the time {MessageText.Time(row.Time)} is repeated"
                    : $"the candles are out of order, since {MessageText.Time(open)} follows {MessageText.Time(last)}; sort them by time");
            }

            // Without close times, uneven steps would mean a wrong interval, which shows a strategy each candle too early.
            if (step < _interval || (row.CloseTime is null && step.Ticks % _interval.Ticks != 0))
            {
                throw new FormatException($"this candle opens {Decimals.Text(step)} after the one before, which does not fit an interval of {Decimals.Text(_interval)}; correct the time, or set the candle interval");
            }
        }

        _lastOpens[row.Market] = open;
    }
}
