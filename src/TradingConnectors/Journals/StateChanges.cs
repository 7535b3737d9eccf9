using TradingConnectors.Tracking;

namespace TradingConnectors.Journals;

/// <summary>What has changed since the journal last looked. Used under the gate.</summary>
internal sealed class StateChanges
{
    private readonly HashSet<TrackedOrder> _orders = [];
    private readonly Dictionary<StateKey, object?> _values = [];
    private bool _hasAccountChanged;

    public event Action? Noted;

    public bool IsEmpty => _orders.Count == 0 && _values.Count == 0 && !_hasAccountChanged;

    /// <summary>The order is read only when the commit begins, so this may come before or after the change.</summary>
    public void Note(TrackedOrder order)
    {
        _orders.Add(order);
        Noted?.Invoke();
    }

    /// <summary>
    /// Notes a new order without asking for a commit. Its ticket usually follows at once, and one commit then serves both,
    /// which spares the order a wait for the disk where commits are synced.
    /// </summary>
    public void NoteAdded(TrackedOrder order) => _orders.Add(order);

    /// <summary>Asks for a commit of the orders that were added, if they still need one.</summary>
    public void Flush()
    {
        if (!IsEmpty)
        {
            Noted?.Invoke();
        }
    }

    public void NoteAccount()
    {
        _hasAccountChanged = true;
        Noted?.Invoke();
    }

    /// <summary>Takes a value that never changes, or null for one that is forgotten.</summary>
    public void Set(StateKey key, object? value)
    {
        _values[key] = value;
        Noted?.Invoke();
    }

    /// <summary>Copies the changes as they stand now over older ones, and forgets them.</summary>
    public void MoveTo(UnwrittenState unwritten, Func<TrackedOrder, SavedOrder> saveOrder, Func<SavedAccount?> saveAccount)
    {
        // A row without a ticket says that its order never left. An exit may leave without another commit, so it gets no such row.
        foreach (var order in _orders.Where(order => order is not { MayLeaveUnjournalled: true, SavedTicket: null, IsDone: false }))
        {
            unwritten.Set(StateKey.Order(order.Serial), order.IsForgotten ? null : saveOrder(order));
            if (order.Chain is { } chain)
            {
                unwritten.Set(StateKey.Chain(chain.Head.Serial), chain.IsForgotten ? null : chain.Save(saveOrder));
            }
        }

        foreach (var (key, value) in _values)
        {
            unwritten.Set(key, value);
        }

        if (_hasAccountChanged && saveAccount() is { } account)
        {
            unwritten.Set(StateKey.Account, account);
        }

        Clear();
    }

    public void Clear()
    {
        _orders.Clear();
        _values.Clear();
        _hasAccountChanged = false;
    }
}
