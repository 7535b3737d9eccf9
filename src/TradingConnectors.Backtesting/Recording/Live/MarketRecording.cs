namespace TradingConnectors.Backtesting;

/// <summary>One market's recording in one run: it cuts the files by day, and keeps the gaps in the side file. It is not thread-safe.</summary>
/// <param name="folder">Where it writes.</param>
/// <param name="rule">The market.</param>
/// <param name="maxSilence">How long the venue may go without reporting a book; null for no bound.</param>
/// <param name="tell">Takes a sentence about a gap.</param>
internal sealed class MarketRecording(RecordingFolder folder, TradingRule rule, Func<TimeSpan?> maxSilence, Action<string> tell) : IDisposable
{
    /// <summary>So many fit into the largest side file that is read.</summary>
    public const int MaxGaps = 100_000;

    private RecordingInfo _info = folder.LoadInfo(rule);
    private DayFiles? _files;

    // Null before the first book, and in a gap.
    private DateTimeOffset? _lastBookTime;

    public string TradingPair => rule.TradingPair;

    public long Books { get; private set; }

    public long Trades { get; private set; }

    public long Prices { get; private set; }

    /// <summary>The gaps that began while this run was recording.</summary>
    public int Gaps { get; private set; }

    private bool HasOpenGap => _info.Gaps is [.., { To: null }];

    /// <summary>Takes over from an earlier run. One that was killed has not marked its end, which is then read from its files.</summary>
    public void Start(DateTimeOffset now)
    {
        var killedAt = _info.Unfinished.Select(DayFiles.DayOf).OfType<DateOnly>().Distinct().Max(Mend);
        var end = new[] { killedAt, _info.Gaps is [.., var last] ? last.To ?? last.From : null }.Max();
        if (end > now)
        {
            throw new RecordingException($"The recording of {TradingPair} in this folder ends at {MessageText.Time(end.Value)}, which is later than this machine's clock; set the clock, or choose another folder.");
        }

        if (end is { } from && !HasOpenGap)
        {
            AddGap(from);
        }

        OpenDay(DayOf(now));
    }

    public void Write(Arrival arrival)
    {
        NoticeSilence(arrival.Time);
        switch (arrival.Report)
        {
            case OrderBook book:
                EndGap(arrival.Time);
                FilesAt(arrival.Time).Write(book, arrival.Time);
                Books++;
                break;
            case MarketTrade trade:
                FilesAt(arrival.Time).Write(trade, arrival.Time);
                Trades++;
                break;
            case MarketPrices prices:
                FilesAt(arrival.Time).Write(prices, arrival.Time);
                Prices++;
                break;
            case Interruption interruption:
                BeginGap(arrival.Time, interruption.Cause);
                break;
        }
    }

    public void Flush(DateTimeOffset now)
    {
        NoticeSilence(now);
        _files?.Flush();
    }

    /// <summary>Ends the run with an open gap, which the next run closes.</summary>
    public void Finish(DateTimeOffset now)
    {
        NoticeSilence(now);
        _files?.Finish();
        if (_lastBookTime is not null)
        {
            AddGap(now);
        }

        Save(_info with { Unfinished = [] });
    }

    public void Dispose() => _files?.Dispose();

    private static DateOnly DayOf(DateTimeOffset time) => DateOnly.FromDateTime(time.UtcDateTime);

    private DateTimeOffset? Mend(DateOnly day)
    {
        using var files = new DayFiles(folder, rule, day);
        files.Open();
        return files.LastTime;
    }

    private DayFiles FilesAt(DateTimeOffset time) => _files is { } files && files.Day >= DayOf(time) ? files : OpenDay(DayOf(time));

    private DayFiles OpenDay(DateOnly day)
    {
        _files?.Finish();
        _files?.Dispose();
        _files = new DayFiles(folder, rule, day);

        // Readers accept half a member only in a file that is listed, so the list comes first.
        Save(_info with { Unfinished = [.. _files.Names] });
        _files.Open();
        return _files;
    }

    private void NoticeSilence(DateTimeOffset now)
    {
        if (_lastBookTime is { } last && now - last > maxSilence())
        {
            BeginGap(last, "The exchange has stopped sending the book.");
        }
    }

    private void BeginGap(DateTimeOffset from, string cause)
    {
        if (_lastBookTime is null)
        {
            return;
        }

        _lastBookTime = null;
        _files?.ForgetBook();
        _files?.Flush();
        AddGap(from);
        Save(_info);
        Gaps++;
        tell($"{TradingPair} has a gap from {MessageText.Time(from)}. {cause}");
    }

    private void EndGap(DateTimeOffset to)
    {
        if (HasOpenGap)
        {
            Save(_info with { Gaps = [.. _info.Gaps.SkipLast(1), _info.Gaps[^1] with { To = to }] });
        }

        if (_lastBookTime is null && Gaps > 0)
        {
            tell($"{TradingPair} is recorded again from {MessageText.Time(to)}.");
        }

        _lastBookTime = to;
    }

    private void AddGap(DateTimeOffset from)
    {
        if (_info.Gaps.Count >= MaxGaps)
        {
            throw new RecordingException(FormattableString.Invariant($"The recording of {TradingPair} has {MaxGaps:N0} gaps, which is the limit; go on in another folder."));
        }

        _info = _info with { Gaps = [.. _info.Gaps, new RecordedGap(from, To: null)] };
    }

    private void Save(RecordingInfo info)
    {
        _info = info;
        folder.Save(info);
    }
}
