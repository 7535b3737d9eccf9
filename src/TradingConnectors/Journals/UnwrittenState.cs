namespace TradingConnectors.Journals;

/// <summary>The rows that the next commit must write. There is one per key, so they stay bounded however long commits fail.</summary>
internal sealed class UnwrittenState(SavedHeader header, string? historyId, IEnumerable<StateKey> stored, Clock clock)
{
    private readonly Dictionary<StateKey, object?> _rows = [];
    private readonly HashSet<StateKey> _remembered = [.. stored];
    private bool _hasDroppedDeletions;

    public void Delete(IEnumerable<StateKey> keys)
    {
        foreach (var key in keys)
        {
            Set(key, null);
        }
    }

    /// <summary>A transition: copies what has changed, in its stored form. Returns the sequence number of the last event that this covers.</summary>
    public long Take(ConnectorState state)
    {
        state.Journal.BeginCommit();
        var changes = state.Changes.Take();

        // A row without a ticket says that its order never left. An exit may leave without another commit, so it gets no such row.
        foreach (var order in changes.Orders.Where(order => order is not { MayLeaveUnjournalled: true, RecordedTicket: null, IsDone: false }))
        {
            Set(StateKey.Order(order.Serial), order.IsForgotten ? null : SavedOrder.Of(order, clock));
            if (order.Chain is { } chain)
            {
                Set(StateKey.Chain(chain.Head.Serial), chain.IsForgotten ? null : SavedChain.Of(chain, clock));
            }
        }

        SetAll(changes.Trades, StateKey.Trade, trade => trade is var (time, order) ? new SavedTrade(time, order) : null);
        SetAll(changes.HeldFills, StateKey.HeldFill, fill => fill);
        SetAll(changes.Untracked, StateKey.Stray, order => order is var (executed, hasEnded) ? new SavedStray(executed, hasEnded) : null);
        SetAll(changes.Profits, StateKey.Profit, entry => entry.IsMerged ? null : SavedProfit.Of(entry));
        SetAll(changes.Values, StateKey.Value, text => text is null ? null : new SavedValue(text));
        if (changes.HasAccountChanged && state.Readiness.HasBaseline)
        {
            Set(StateKey.Account, SavedAccount.Of(state, historyId));
        }

        Set(StateKey.Header, header with
        {
            LastSequence = state.Events.LastRaised,
            LastSerial = state.Tracker.LastSerial,
            Mode = state.Risk.Mode,
            ProfitSince = state.Profit.Since,
            LossLimits = SavedLossLimits.Of(state.LossLimits.Progress),
        });
        return state.Events.LastRaised;
    }

    public Commit CommitWith(ConnectorEvent[] events)
    {
        var rows = _rows.Where(row => row.Value is not null || !_hasDroppedDeletions).ToArray();
        return new(rows.Select(row => JournalFormat.Write(row.Key, row.Value)), events.Select(JournalFormat.Write), _hasDroppedDeletions ? _remembered.ToHashSet() : null);
    }

    public void WasWritten()
    {
        _rows.Clear();
        _hasDroppedDeletions = false;
    }

    /// <summary>Deletions would pile up without end, so the next commit names what is to stay instead.</summary>
    public void WasNotWritten()
    {
        _hasDroppedDeletions = true;
        foreach (var (key, _) in _rows.Where(row => row.Value is null))
        {
            _rows.Remove(key);
        }
    }

    private void SetAll<TKey, TValue>(Dictionary<TKey, TValue> values, Func<TKey, StateKey> keyOf, Func<TValue, object?> save)
        where TKey : notnull
    {
        foreach (var (key, value) in values)
        {
            Set(keyOf(key), save(value));
        }
    }

    /// <summary>Takes a value that never changes, or null for one that is forgotten.</summary>
    private void Set(StateKey key, object? value)
    {
        _ = value is null ? _remembered.Remove(key) : _remembered.Add(key);
        _rows[key] = value;
    }
}
