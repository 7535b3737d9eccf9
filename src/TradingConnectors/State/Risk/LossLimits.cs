namespace TradingConnectors.State;

/// <summary>Follows the net profit, and switches to reduce-only mode when it has fallen too far from its start or from its peak.</summary>
internal sealed class LossLimits(
    RiskOptions options, ProfitLedger profit, RiskChecks risk, CancelRequests cancels, Readiness readiness, Clock clock, EventSequence events, ChangeSet changes)
{
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LongestWaitForMarks = TimeSpan.FromSeconds(5);

    // A position whose mark is missing keeps its last one, so that one silent market does not switch the limits off.
    // One that has never had a mark is older than the limits, and what it had gained or lost by its first does not count.
    private readonly Dictionary<string, decimal> _marks = [];
    private decimal? _start;
    private decimal _peak;
    private bool _isRunning;
    private int? _epoch;
    private TimeSpan _catchUpUntil;

    public bool AreSet => options.HasLossLimits;

    /// <summary>The open positions whose mark price is not watched yet.</summary>
    public IEnumerable<string> PairsLackingMark => profit.Pairs.Where(book => book.Amount != 0 && risk.LacksMark(book.TradingPair)).Select(book => book.TradingPair);

    public LossProgress? Progress => _start is { } start ? new(start, _peak, new Dictionary<string, decimal>(_marks), risk.ReachedLimit) : null;

    /// <summary>Takes what a journal kept, unless the limits have been taken away since.</summary>
    public void Restore(LossProgress? saved)
    {
        if (saved is not null && options.HasLossLimits)
        {
            (_start, _peak) = (saved.Start, saved.Peak);
            saved.Marks.ToList().ForEach(mark => _marks.Add(mark.Key, mark.Value));
            risk.NoteReachedLimit(saved.Reached);
        }
    }

    /// <summary>Call once the positions are known.</summary>
    public void Start()
    {
        _isRunning = options.HasLossLimits;
        Check();
    }

    /// <summary>The book is about to trade at this price, which values it until there is a fresh mark.</summary>
    public void NoteTrade(ProfitBook book, decimal price)
    {
        if (_start is not null)
        {
            NoteMark(book, price);
        }
    }

    /// <summary>Call before the positions of an exchange that is gone are dropped, which is neither a gain nor a loss.</summary>
    public void ForgetPositions()
    {
        Disregard(-profit.Pairs.Sum(UnrealizedOf));
        _marks.Clear();
    }

    /// <summary>Lets orders go out again. After a limit was reached, both count from the present profit.</summary>
    public void Resume()
    {
        if (risk.ReachedLimit is not null)
        {
            risk.NoteReachedLimit(null);
            _start = null;
            _marks.Clear();
            Check();
        }

        risk.Switch(TradingMode.Active);
    }

    /// <summary>Call between transitions of orders, since it may cancel them.</summary>
    public void Check()
    {
        if (!_isRunning || risk.ReachedLimit is not null || IsCatchingUp() || (_start is null && !readiness.IsReady))
        {
            return;
        }

        if (_start is null)
        {
            CountFromNow();
        }

        var net = Measure();
        _peak = readiness.IsStreamUp ? Math.Max(_peak, net) : _peak;
        if ((Breach("loss", _start!.Value - net, nameof(options.MaxLoss), options.MaxLoss) ?? Breach("drawdown", _peak - net, nameof(options.MaxDrawdown), options.MaxDrawdown)) is { } message)
        {
            risk.NoteReachedLimit(message);
            risk.Switch(risk.Mode == TradingMode.Halted ? TradingMode.Halted : TradingMode.ReduceOnly);
            events.Raise(new LossLimitReached(message));
            cancels.RequestOwnForbidden();
        }
    }

    private static string? Breach(string what, decimal loss, string option, decimal? limit) =>
        loss >= limit ? $"The {what} of {Decimals.Text(Math.Round(loss, 6))} has reached the {option} of {Decimals.Text(limit.Value)}." : null;

    /// <summary>
    /// After a restart or an outage, the marks and the missed fills come in any order. A new mark on a position that has closed, or on
    /// one leg of a hedge, would show a loss that never was. While the stream is down, the limits go by what is known.
    /// </summary>
    private bool IsCatchingUp()
    {
        if (_epoch != readiness.StreamEpoch)
        {
            _epoch = readiness.StreamEpoch;
            _catchUpUntil = readiness.IsStreamUp ? clock.Elapsed + LongestCatchUp : TimeSpan.Zero;
        }

        if (readiness.IsReady && clock.Elapsed < _catchUpUntil)
        {
            var lacksMark = profit.Pairs.Any(book => book.Amount != 0 && _marks.ContainsKey(book.TradingPair) && risk.FindMark(book.TradingPair) is null);
            _catchUpUntil = lacksMark ? Clock.Min(_catchUpUntil, clock.Elapsed + LongestWaitForMarks) : TimeSpan.Zero;
        }

        return clock.Elapsed < _catchUpUntil;
    }

    private void CountFromNow()
    {
        _peak = Measure();
        _start = _peak;
        changes.NoteAccount();
    }

    private decimal Measure()
    {
        var net = 0m;
        foreach (var book in profit.Pairs)
        {
            if (book.Amount == 0)
            {
                _marks.Remove(book.TradingPair);
            }
            else if (risk.FindMark(book.TradingPair) is { } mark)
            {
                NoteMark(book, mark);
            }

            net += book.Realized - book.Fees + book.Funding + UnrealizedOf(book);
        }

        return net;
    }

    private decimal UnrealizedOf(ProfitBook book) => _marks.TryGetValue(book.TradingPair, out var mark) ? book.UnrealizedAt(mark) : 0;

    private void NoteMark(ProfitBook book, decimal mark)
    {
        if (book.Amount != 0 && !_marks.ContainsKey(book.TradingPair))
        {
            Disregard(book.UnrealizedAt(mark));
        }

        _marks[book.TradingPair] = mark;
    }

    private void Disregard(decimal gain)
    {
        _start += gain;
        _peak += gain;
        changes.NoteAccount();
    }
}

/// <summary>The net profit that the loss limits count from, the marks that it was last measured at, and the sentence of a limit that was reached.</summary>
internal sealed record LossProgress(decimal Start, decimal Peak, IReadOnlyDictionary<string, decimal> Marks, string? Reached);
