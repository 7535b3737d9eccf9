using TradingConnectors.Venues;

namespace TradingConnectors.Tracking;

/// <summary>The ids of the latest trades. Forgetting one moves a horizon up to its time, so that it can never pass as new.</summary>
internal sealed class SeenTrades(int limit)
{
    private readonly HashSet<string> _ids = [];
    private readonly Queue<(string Id, DateTimeOffset Time)> _oldestFirst = new();
    private DateTimeOffset? _horizon;

    /// <summary>Notes a fill, and says whether it is new. Behind the horizon only its order can tell.</summary>
    public bool TryAdd(FillReport fill, TrackedOrder? owner)
    {
        if (fill.Timestamp <= _horizon && owner?.Lacks(fill.TradeId) != true)
        {
            return false;
        }

        if (!_ids.Add(fill.TradeId))
        {
            return false;
        }

        _oldestFirst.Enqueue((fill.TradeId, fill.Timestamp));
        if (_oldestFirst.Count > limit)
        {
            var (id, time) = _oldestFirst.Dequeue();
            _ids.Remove(id);
            _horizon = _horizon > time ? _horizon : time;
        }

        return true;
    }
}
