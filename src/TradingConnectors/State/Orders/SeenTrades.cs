namespace TradingConnectors.State;

/// <summary>The ids of the latest trades. Forgetting one moves a horizon up to its time, so that it can never pass as new.</summary>
internal sealed class SeenTrades(int limit, ChangeSet changes)
{
    private readonly HashSet<string> _ids = [];

    // By the time of the trade, not of its arrival: forgetting a newer one would hide the older ones that are still being caught up.
    private readonly PriorityQueue<string, DateTimeOffset> _oldestFirst = new();

    public DateTimeOffset? Horizon { get; private set; }

    /// <summary>Takes the trades that a journal kept, and gives each back to its order.</summary>
    public void Restore(IEnumerable<(string Id, SeenTrade Trade)> trades, DateTimeOffset? horizon, List<TrackedOrder> orders)
    {
        Horizon = horizon;
        var bySerial = orders.ToDictionary(order => order.Serial);
        foreach (var (id, trade) in trades)
        {
            _ids.Add(id);
            _oldestFirst.Enqueue(id, trade.Time);
            bySerial.GetValueOrDefault(trade.Order ?? 0)?.RememberTrade(id);
        }
    }

    /// <summary>Notes a fill, and says whether it is new. Behind the horizon only its order can tell.</summary>
    public bool TryAdd(FillReport fill, TrackedOrder? owner)
    {
        if (fill.Timestamp <= Horizon && owner?.Lacks(fill.TradeId) != true)
        {
            return false;
        }

        if (!_ids.Add(fill.TradeId))
        {
            return false;
        }

        _oldestFirst.Enqueue(fill.TradeId, fill.Timestamp);
        changes.NoteTrade(fill.TradeId, new SeenTrade(fill.Timestamp, owner?.Serial));
        changes.NoteAccount();
        if (_oldestFirst.Count > limit && _oldestFirst.TryDequeue(out var id, out var time))
        {
            _ids.Remove(id);
            changes.NoteTrade(id, null);
            Horizon = Horizon > time ? Horizon : time;
        }

        return true;
    }
}

/// <summary>A fill that has been counted, with the serial of its order if that was known.</summary>
internal readonly record struct SeenTrade(DateTimeOffset Time, long? Order);
