using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Keeps one exchange id for each trigger order, although firing may give it a second oid under the same cloid. The connector
/// is always shown the oid that was seen first, and the exchange is asked about the newest. It is thread-safe.
/// </summary>
internal sealed class TriggerIds
{
    // An order that outlives this many later ones is learnt again from the list of open orders.
    private const int Limit = 10_000;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Entry> _byCloid = [];
    private readonly Dictionary<ExchangeOrderId, Entry> _byOid = [];
    private readonly Queue<Entry> _oldestFirst = new();

    public void Add(string cloid)
    {
        lock (_gate)
        {
            var entry = new Entry(cloid);
            if (_byCloid.TryAdd(cloid, entry))
            {
                _oldestFirst.Enqueue(entry);
            }

            if (_oldestFirst.Count > Limit)
            {
                Forget(_oldestFirst.Dequeue());
            }
        }
    }

    public bool Contains(string cloid)
    {
        lock (_gate)
        {
            return _byCloid.ContainsKey(cloid);
        }
    }

    /// <summary>The cloid of a trigger order, and the oid that it has now; nothing for any other order.</summary>
    public (string Cloid, ExchangeOrderId Newest)? Find(ExchangeOrderId id)
    {
        lock (_gate)
        {
            return _byOid.TryGetValue(id, out var entry) ? (entry.Cloid, entry.Oids.MaxBy(OrderIds.Number)) : null;
        }
    }

    public OrderReport Resolve(OrderReport report)
    {
        if (report is { Terms.Trigger: not null, WireId: { } cloid })
        {
            Add(cloid);
        }

        lock (_gate)
        {
            if (report.ExchangeOrderId is not { } id || Note(report.WireId, id) is not { } entry)
            {
                return report;
            }

            var shown = report with { ExchangeOrderId = entry.Oids[0] };
            if (report is { Status: ReportedStatus.Cancelled, Reason: EndReason.CancelRequested } && id == entry.Oids[0] && id == entry.Oids.MinBy(OrderIds.Number))
            {
                // It ended without firing, so a later oid under its cloid is a trigger order that was put in its place.
                entry.EndedOid = OrderIds.Number(id);
                entry.Oids.ForEach(oid => _byOid.Remove(oid));
                entry.Oids.Clear();
            }

            return shown;
        }
    }

    public FillReport Resolve(FillReport fill)
    {
        lock (_gate)
        {
            return fill.ExchangeOrderId is { } id && Note(fill.WireId, id) is { } entry ? fill with { ExchangeOrderId = entry.Oids[0] } : fill;
        }
    }

    // An order fires once, so a third oid under its cloid belongs to an external order.
    private Entry? Note(string? cloid, ExchangeOrderId id)
    {
        if (!_byOid.ContainsKey(id) && cloid is not null && _byCloid.GetValueOrDefault(cloid) is { Oids.Count: < 2 } entry && OrderIds.Number(id) > entry.EndedOid)
        {
            entry.Oids.Add(id);
            _byOid[id] = entry;
        }

        return _byOid.GetValueOrDefault(id);
    }

    private void Forget(Entry entry)
    {
        if (_byCloid.GetValueOrDefault(entry.Cloid) == entry)
        {
            _byCloid.Remove(entry.Cloid);
            entry.Oids.ForEach(id => _byOid.Remove(id));
        }
    }

    private sealed class Entry(string cloid)
    {
        public string Cloid => cloid;

        public List<ExchangeOrderId> Oids { get; } = [];

        /// <summary>The last order under this cloid that was cancelled before it fired.</summary>
        public ulong EndedOid { get; set; }
    }
}
