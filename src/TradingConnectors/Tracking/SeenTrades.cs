using TradingConnectors.Journals;
using TradingConnectors.Venues;

namespace TradingConnectors.Tracking;

/// <summary>The ids of the latest trades. Forgetting one moves a horizon up to its time, so that it can never pass as new.</summary>
internal sealed class SeenTrades(int limit, StateChanges? changes)
{
    private readonly HashSet<string> _ids = [];

    // By the time of the trade, not of its arrival: forgetting a newer one would hide the older ones that are still being caught up.
    private readonly PriorityQueue<string, DateTimeOffset> _oldestFirst = new();

    public DateTimeOffset? Horizon { get; private set; }

    /// <summary>Takes the trades that a journal kept, and gives each back to its order.</summary>
    public void Restore(Dictionary<string, SavedTrade> trades, DateTimeOffset? horizon, List<TrackedOrder> orders)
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
        changes?.Set(StateKey.Trade(fill.TradeId), new SavedTrade(fill.Timestamp, owner?.Serial));
        changes?.NoteAccount();
        if (_oldestFirst.Count > limit && _oldestFirst.TryDequeue(out var id, out var time))
        {
            _ids.Remove(id);
            changes?.Set(StateKey.Trade(id), null);
            Horizon = Horizon > time ? Horizon : time;
        }

        return true;
    }
}
