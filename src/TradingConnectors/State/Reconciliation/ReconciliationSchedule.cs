namespace TradingConnectors.State;

/// <summary>When to compare the connector's state with the exchange's: periodically, and whenever a message may have been missed.</summary>
internal sealed class ReconciliationSchedule(TimeSpan interval, OrderTracker tracker, AccountState account, Readiness readiness, ChangeSet changes, Clock clock, Effects effects)
{
    private const int FailuresBeforeNotReady = 3;

    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan GapDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan IntervalInDoubt = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan FailingBeforeNotReady = TimeSpan.FromSeconds(30);

    // Fills come when trading is busiest, and reading the account draws on the same allowance as orders.
    private static readonly TimeSpan BalanceSpacing = TimeSpan.FromSeconds(5);

    private ReconciliationRun? _run;
    private TimeSpan _renewAt;
    private TimeSpan _runDueAt = TimeSpan.MaxValue;
    private TimeSpan _gapDueAt = TimeSpan.MaxValue;
    private TimeSpan _quietUntil;
    private TimeSpan _balancesQuietUntil;
    private TimeSpan? _failingSince;
    private string _lastFailure = "";
    private long _fillsInBalances;
    private int _failures;
    private long _runsBegun;
    private long _catchUpRun;

    /// <summary>The number of the latest run that has read everything.</summary>
    public long LastCompleteRun { get; private set; }

    public bool IsRunDue => clock.Elapsed >= Clock.Min(_runDueAt, Clock.Max(_gapDueAt, _quietUntil));

    public bool AreBalancesDue => account.FillCount != _fillsInBalances && account.AreBalancesBehind && clock.Elapsed >= _balancesQuietUntil;

    public bool DoPositionsAgree => !account.Positions.HasDispute;

    /// <summary>Whether the stream has returned, and the reads that this calls for have not all been tried yet.</summary>
    public bool IsCatchingUp => _catchUpRun != 0;

    public void Start() => RequestWithin(interval);

    /// <summary>Asks for a new run at once, and returns its number.</summary>
    public long RequestNow()
    {
        _run = null;
        RequestWithin(TimeSpan.Zero);
        return _runsBegun + 1;
    }

    public void RestoreStream()
    {
        var run = RequestNow();
        _catchUpRun = readiness.HasStarted ? run : 0;
    }

    /// <summary>The reconciler has tried all that was due, with or without success.</summary>
    public void EndTurn()
    {
        if (IsCatchingUp && _runsBegun >= _catchUpRun)
        {
            _catchUpRun = 0;
            effects.Wake(this);
        }
    }

    /// <summary>A message may have been missed. However often that happens, runs keep their distance.</summary>
    public void NoteGap() => _gapDueAt = Clock.Min(_gapDueAt, clock.Elapsed + GapDelay);

    /// <summary>Takes balances that were true at that time. While a stream keeps them coming, fills cause no read.</summary>
    public void NoteBalances(AccountReport report, TimeSpan trueAt)
    {
        account.UpdateBalances(report, trueAt);
        _balancesQuietUntil = clock.Elapsed + BalanceSpacing;
    }

    /// <summary>The account was asked for after so many fills. A read that failed counts too, since the next run repeats it.</summary>
    public void NoteAccountRead(long fillCount)
    {
        _fillsInBalances = fillCount;
        _balancesQuietUntil = clock.Elapsed + BalanceSpacing;
        account.CheckAge();
    }

    /// <summary>A read has failed. If the exchange has shut the account out, the connector stops being ready at once.</summary>
    public void NoteFailure(string cause, bool isShutOut)
    {
        _lastFailure = cause;
        if (isShutOut)
        {
            StopBeingReady();
            NoteGap();
        }
    }

    /// <summary>A run goes on until it is over, unless the stream has changed since it began.</summary>
    public ReconciliationRun BeginAttempt()
    {
        if (_run is not { IsOver: false } || _run.Epoch != readiness.StreamEpoch)
        {
            _run = new ReconciliationRun(++_runsBegun, readiness.StreamEpoch, tracker, account, clock);
            _renewAt = TimeSpan.Zero;
        }

        if (_gapDueAt != TimeSpan.MaxValue || clock.Elapsed >= _renewAt)
        {
            _run.Renew();
            _renewAt = clock.Elapsed + (readiness.IsStreamUp ? interval : TimeSpan.Zero);
        }

        (_runDueAt, _gapDueAt) = (TimeSpan.MaxValue, TimeSpan.MaxValue);
        _run.BeginAttempt();
        return _run;
    }

    /// <summary>Takes the orders that were listed and whether the fills were read. Returns the exchange's time, if the account was.</summary>
    public DateTimeOffset? EndAttempt(ReconciliationRun run, HashSet<TrackedOrder?>? listed, bool hasFills)
    {
        if (listed is not null)
        {
            run.NoteListing(listed);
        }

        if (hasFills)
        {
            run.NoteFills();
        }

        _failures = run.HasAdvanced ? 0 : _failures;
        PlanNextAttempt(run.IsOver);
        if (run.HasReadEverything)
        {
            readiness.CatchUp(run.Epoch);
            changes.NoteAccount();
            LastCompleteRun = run.Number;
        }

        return run.ExchangeTime;
    }

    /// <summary>An answer could not be applied. That must not end reconciliation for good.</summary>
    public void AbortAttempt(string cause)
    {
        (_renewAt, _lastFailure) = (TimeSpan.Zero, cause);
        PlanNextAttempt(isComplete: false);
    }

    private void RequestWithin(TimeSpan delay)
    {
        _runDueAt = Clock.Min(_runDueAt, clock.Elapsed + delay);
        effects.Wake(this);
    }

    private void PlanNextAttempt(bool isComplete)
    {
        _failures = isComplete ? 0 : _failures + 1;
        _failingSince = isComplete ? null : _failingSince ?? clock.Elapsed;
        if (_failures >= FailuresBeforeNotReady && clock.Elapsed - _failingSince >= FailingBeforeNotReady)
        {
            StopBeingReady();
        }

        var pause = isComplete ? IntervalInDoubt : Backoff.Pause(FirstRetry, _failures - 1, LongestRetry);
        var isInDoubt = !isComplete || !DoPositionsAgree || !readiness.IsStreamUp;
        _quietUntil = clock.Elapsed + pause;
        RequestWithin(isInDoubt ? Clock.Min(pause, interval) : interval);
    }

    // What the current run has read is from before the trouble, so only new reads can make the connector ready again.
    private void StopBeingReady()
    {
        if (readiness.IsReady)
        {
            readiness.FailReconciliation(_lastFailure);
            _run?.Forget();
        }
    }
}
