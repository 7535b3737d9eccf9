using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>
/// The indexer that clients see, which takes in each of the node's events only some time after it happened. Until it is first
/// given a lag it shares the tables that are in step with the node. Times are Unix milliseconds. It is not thread-safe.
/// </summary>
/// <param name="current">The tables that are in step with the node.</param>
/// <param name="addresses">The owners whose subaccounts are followed.</param>
internal sealed class TrailingIndexer(IndexerTables current, IReadOnlyList<string> addresses)
{
    private readonly Queue<(long Time, EngineEvent[] Events)> _waiting = new();
    private IndexerTables? _own;
    private Projection? _projection;
    private long _lag;

    public IndexerTables Tables => _own ?? current;

    /// <summary>When the oldest waiting events are to be indexed, if any wait.</summary>
    public long? NextDue => _waiting.TryPeek(out var oldest) ? oldest.Time + _lag : null;

    /// <summary>A longer lag stalls the indexer for the difference, and a shorter one has it catch up at once.</summary>
    public void SetLag(TimeSpan lag)
    {
        _lag = (long)lag.TotalMilliseconds;
        if (_lag > 0 && _own is null)
        {
            _own = IndexerReplica.Of(current);
            _projection = new(_own, addresses);
        }
    }

    /// <summary>Takes events that the current tables have just been given.</summary>
    public void Add(List<EngineEvent> events, long time)
    {
        if (_own is not null && events.Count > 0)
        {
            _waiting.Enqueue((time, [.. events]));
        }
    }

    /// <summary>Indexes the events that are due by a time. Their updates are left in <see cref="Tables"/>.</summary>
    public void IndexUntil(long time)
    {
        while (NextDue <= time)
        {
            _projection!.Apply(_waiting.Dequeue().Events);
        }
    }
}
