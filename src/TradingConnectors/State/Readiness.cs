namespace TradingConnectors.State;

/// <summary>Whether the connector has started, is connected and has caught up, and so which orders may go out.</summary>
internal sealed class Readiness(EventSequence events, Effects effects)
{
    private readonly List<TrackedOrder> _unresolved = [];
    private Refusal _notCaughtUp = Refusals.StreamDown;
    private bool _isStarting;
    private bool _caughtUp;
    private int _reconciledEpoch;

    /// <summary>Whether the account's starting state has been read.</summary>
    public bool HasBaseline { get; private set; }

    public bool HasStarted { get; private set; }

    /// <summary>Whether state has come from a journal, and what happened since is not all known yet.</summary>
    public bool IsRecovering { get; private set; }

    /// <summary>Whether the start may return although the recovery goes on.</summary>
    public bool IsStartReleased { get; private set; }

    public bool IsStopping { get; private set; }

    public bool IsStreamUp { get; private set; } = true;

    /// <summary>Changes with every loss and return of the stream. A reconciliation that spans a change has not caught up.</summary>
    public int StreamEpoch { get; private set; }

    public bool IsReady => HasStarted && _caughtUp && !IsStopping;

    public IEnumerable<string> HeldBackPairs => _unresolved.Where(order => order.IsInDoubt).Select(order => order.Terms.TradingPair).Distinct();

    public Refusal? RefusalFor(TrackedOrder order)
    {
        if (!HasStarted)
        {
            return IsStopping ? Refusals.Stopped : Refusals.NotStarted;
        }

        // Getting out of a position must not depend on the stream.
        if (order.IsExit)
        {
            return null;
        }

        if (!_caughtUp)
        {
            return IsRecovering ? Refusals.Recovering : _notCaughtUp;
        }

        return _unresolved.Count == 0 ? null : RefusalOnPair(order.Terms.TradingPair);
    }

    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public void RequireStarted()
    {
        if (!HasStarted)
        {
            throw new InvalidOperationException("The connector has not started: await StartAsync first.");
        }
    }

    public void BeginStart()
    {
        if (_isStarting || IsStopping)
        {
            throw new InvalidOperationException("A connector starts once; to start again, make a new one with a new venue.");
        }

        _isStarting = true;
    }

    public void BeginRecovery() => IsRecovering = true;

    public void NoteBaseline() => HasBaseline = true;

    public void Start(int epoch)
    {
        HasStarted = true;
        CatchUp(epoch);
    }

    public void ReleaseStart()
    {
        IsStartReleased = true;
        effects.Wake(this);
    }

    /// <summary>The restart is over, except on the pairs of those restored orders that are still in doubt.</summary>
    public void EndRecovery(List<TrackedOrder> restored)
    {
        foreach (var order in restored.Where(order => order.IsInDoubt))
        {
            _unresolved.Add(order);
            effects.Add(new LogLine.PairHeldBack(order.Id, order.Terms.TradingPair));
        }

        IsRecovering = false;
        CatchUp(_reconciledEpoch);
        ReleaseStart();
    }

    public void BeginStop() => IsStopping = true;

    /// <summary>The whole account has been read within that epoch of the stream.</summary>
    public void CatchUp(int epoch)
    {
        _reconciledEpoch = epoch;
        if (!_caughtUp && HasStarted && !IsRecovering && IsStreamUp && epoch == StreamEpoch)
        {
            _caughtUp = true;
            events.Raise(new ConnectionChanged(true, "The streams are up and the account is reconciled."));
            effects.Add(new LogLine.Ready());
        }
    }

    /// <summary>The account cannot be read, so what the connector knows of it may be wrong.</summary>
    public void FailReconciliation(string cause)
    {
        (_caughtUp, _notCaughtUp) = (false, Refusals.NotReconciled(cause));
        events.Raise(new ConnectionChanged(false, $"The account cannot be reconciled: {cause}"));
        effects.Add(new LogLine.NotReady(cause));
    }

    public void LoseStream(string cause)
    {
        StreamEpoch++;
        (_caughtUp, _notCaughtUp) = (false, Refusals.StreamDown);
        if (IsStreamUp)
        {
            IsStreamUp = false;
            events.Raise(new ConnectionChanged(false, cause));
            effects.Add(new LogLine.StreamLost(cause));
        }
    }

    public void RestoreStream()
    {
        StreamEpoch++;
        IsStreamUp = true;
    }

    private Refusal? RefusalOnPair(string pair)
    {
        _unresolved.RemoveAll(order => !order.IsInDoubt);
        return _unresolved.Find(order => order.Terms.TradingPair == pair) is { } unresolved ? Refusals.HeldBack(pair, unresolved.Id) : null;
    }
}
