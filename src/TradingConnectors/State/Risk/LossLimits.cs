namespace TradingConnectors.State;

/// <summary>Follows the net profit, and switches to reduce-only mode when it has fallen too far from its start or from its peak.</summary>
internal sealed class LossLimits(RiskOptions options, ProfitLedger profit, RiskChecks risk, CancelRequests cancels, EventSequence events, ChangeSet changes)
{
    // A position whose mark is missing keeps its last one, so that one silent market does not switch the limits off.
    private readonly Dictionary<string, decimal> _marks = [];

    // What a position had gained or lost before the limits began does not count.
    private readonly HashSet<string> _inherited = [];
    private decimal? _start;
    private decimal _peak;
    private bool _isRunning;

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
        if (_isRunning && _start is null)
        {
            CountFromNow();
        }
    }

    /// <summary>Lets orders go out again. After a limit was reached, both count from the present profit.</summary>
    public void Resume()
    {
        if (risk.ReachedLimit is not null)
        {
            risk.NoteReachedLimit(null);
            _start = null;
            if (_isRunning)
            {
                CountFromNow();
            }
        }

        risk.Switch(TradingMode.Active);
    }

    /// <summary>Call between transitions of orders, since it may cancel them.</summary>
    public void Check()
    {
        if (!_isRunning || risk.ReachedLimit is not null)
        {
            return;
        }

        var (net, isFresh) = Measure();
        _peak = isFresh ? Math.Max(_peak, net) : _peak;
        if ((Breach("loss", _start!.Value - net, nameof(options.MaxLoss), options.MaxLoss) ?? Breach("drawdown", _peak - net, nameof(options.MaxDrawdown), options.MaxDrawdown)) is { } message)
        {
            risk.NoteReachedLimit(message);
            risk.Switch(risk.Mode == TradingMode.Halted ? TradingMode.Halted : TradingMode.ReduceOnly);
            events.Raise(new LossLimitReached(message));

            // An external order may be somebody's attempt to close the position by hand.
            cancels.RequestForbidden(includeExternal: false);
        }
    }

    private static string? Breach(string what, decimal loss, string option, decimal? limit) =>
        loss >= limit ? $"The {what} of {Decimals.Text(Math.Round(loss, 6))} has reached the {option} of {Decimals.Text(limit.Value)}." : null;

    private void CountFromNow()
    {
        _marks.Clear();
        _inherited.UnionWith(profit.Pairs.Where(book => book.Amount != 0).Select(book => book.TradingPair));
        _peak = Measure().Net;
        _start = _peak;
        changes.NoteAccount();
    }

    private (decimal Net, bool IsFresh) Measure()
    {
        var (net, isFresh) = (0m, true);
        foreach (var book in profit.Pairs)
        {
            net += book.Realized - book.Fees + book.Funding;
            if (book.Amount == 0)
            {
                _marks.Remove(book.TradingPair);
                _inherited.Remove(book.TradingPair);
                continue;
            }

            if (risk.FindMark(book.TradingPair) is { } mark)
            {
                NoteMark(book, mark);
            }
            else
            {
                isFresh &= !_marks.ContainsKey(book.TradingPair);
            }

            net += _marks.TryGetValue(book.TradingPair, out var last) ? book.UnrealizedAt(last) : 0;
        }

        return (net, isFresh);
    }

    private void NoteMark(ProfitBook book, decimal mark)
    {
        _marks[book.TradingPair] = mark;
        if (_inherited.Remove(book.TradingPair))
        {
            _start += book.UnrealizedAt(mark);
            _peak += book.UnrealizedAt(mark);
            changes.NoteAccount();
        }
    }
}

/// <summary>The net profit that the loss limits count from, the marks that it was last measured at, and the sentence of a limit that was reached.</summary>
internal sealed record LossProgress(decimal Start, decimal Peak, IReadOnlyDictionary<string, decimal> Marks, string? Reached);
