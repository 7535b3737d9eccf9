namespace TradingConnectors.State;

/// <summary>What has changed since the journal's last commit began. Without a journal it only wakes those who wait on an order.</summary>
internal sealed class ChangeSet(JournalProgress journal, Effects effects)
{
    private Changes _changes = new();

    /// <summary>The order is read only when the commit begins, so this may come before or after the change.</summary>
    public void Note(TrackedOrder order)
    {
        Wake(order);
        if (journal.NoteChange())
        {
            _changes.Orders.Add(order);
        }
    }

    /// <summary>
    /// Notes a new order without asking for a commit. Its ticket usually follows at once, and one commit then serves both,
    /// which spares the order a wait for the disk where commits are synced.
    /// </summary>
    public void NoteAdded(TrackedOrder order)
    {
        if (journal.NoteChange(wantsCommit: false))
        {
            _changes.Orders.Add(order);
        }
    }

    /// <summary>Wakes those who wait on the order, without marking it for the journal.</summary>
    public void Wake(TrackedOrder order)
    {
        effects.Wake(order);
        effects.Wake(order.Head);
    }

    public void NoteAccount() => _changes.HasAccountChanged |= journal.NoteChange();

    public void NoteEvent(ConnectorEvent raised) => _changes.HasAccountChanged |= journal.NoteChange() && raised is not OrderEvent;

    public void NoteTrade(string tradeId, SeenTrade? trade) => Set(_changes.Trades, tradeId, trade);

    public void NoteHeldFill(string tradeId, FillReport? fill) => Set(_changes.HeldFills, tradeId, fill);

    public void NoteUntracked(ExchangeOrderId id, UntrackedOrder? order) => Set(_changes.Untracked, id, order);

    public void NoteProfit(ProfitLedger.Entry entry) => Set(_changes.Profits, entry.Number, entry);

    public void NoteValue(string key, string? value) => Set(_changes.Values, key, value);

    public Changes Take()
    {
        var taken = _changes;
        _changes = new();
        return taken;
    }

    private void Set<TKey, TValue>(Dictionary<TKey, TValue> values, TKey key, TValue value)
        where TKey : notnull
    {
        if (journal.NoteChange())
        {
            values[key] = value;
        }
    }

    /// <summary>A null value means that its key has been forgotten.</summary>
    internal sealed class Changes
    {
        public HashSet<TrackedOrder> Orders { get; } = [];

        public Dictionary<string, SeenTrade?> Trades { get; } = [];

        public Dictionary<string, FillReport?> HeldFills { get; } = [];

        public Dictionary<ExchangeOrderId, UntrackedOrder?> Untracked { get; } = [];

        public Dictionary<long, ProfitLedger.Entry> Profits { get; } = [];

        public Dictionary<string, string?> Values { get; } = [];

        public bool HasAccountChanged { get; set; }
    }
}
