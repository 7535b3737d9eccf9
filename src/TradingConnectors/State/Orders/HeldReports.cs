namespace TradingConnectors.State;

/// <summary>
/// Reports that carry only an unknown exchange id, while an order of ours that has none yet could be their owner.
/// Only orders sent before a report arrived count, so steady trading cannot hold one for ever.
/// </summary>
internal sealed class HeldReports(int limit, ChangeSet changes)
{
    private readonly Dictionary<TrackedOrder, long> _unbound = [];
    private readonly List<Held> _held = [];
    private long _sent;
    private bool _mayRelease;

    /// <summary>An order goes out without an exchange id.</summary>
    public void Expect(TrackedOrder order) => _unbound[order] = ++_sent;

    /// <summary>An order got its exchange id, or ended without one.</summary>
    public void Resolve(TrackedOrder order)
    {
        _unbound.Remove(order);
        _mayRelease = _held.Count > 0;
    }

    public void ExpectNothing()
    {
        _unbound.Clear();
        _mayRelease = true;
    }

    /// <summary>Holds the fills that a journal kept. Call once the restored orders are expected.</summary>
    public void Restore(IEnumerable<FillReport> fills)
    {
        _held.AddRange(fills.OrderBy(fill => fill.Timestamp).Select(fill => new Held(fill.ExchangeOrderId!.Value, fill.TradingPair, fill.Side, _sent, null, fill)));
        _mayRelease = _held.Count > 0;
    }

    public bool TryHold(OrderReport report) =>
        report is { WireId: null, ExchangeOrderId: { } id } && TryHold(new Held(id, report.TradingPair, report.Terms?.Side, _sent, report, null));

    public bool TryHold(FillReport fill) =>
        fill is { WireId: null, ExchangeOrderId: { } id, Origin: FillOrigin.Order } && TryHold(new Held(id, fill.TradingPair, fill.Side, _sent, null, fill));

    /// <summary>Takes out, in order of arrival, what has found its owner or can find none; past the limit, the oldest too.</summary>
    public IReadOnlyList<Held> Release(OrderIndex index)
    {
        if (!_mayRelease)
        {
            return [];
        }

        _mayRelease = false;
        var excess = _held.Count - limit;
        var released = new List<Held>();
        _held.RemoveAll(held =>
        {
            var free = excess-- > 0 || index.Find(held.Id) is not null || !CouldBeOurs(held);
            if (free)
            {
                released.Add(held);
                NoteChange(held, isHeld: false);
            }

            return free;
        });
        return released;
    }

    private bool TryHold(Held held)
    {
        if (!CouldBeOurs(held))
        {
            return false;
        }

        _held.Add(held);
        NoteChange(held, isHeld: true);
        _mayRelease |= _held.Count > limit;
        return true;
    }

    // A status can be asked for again after a restart, but a fill has been counted as seen.
    private void NoteChange(Held held, bool isHeld)
    {
        if (held.Fill is { } fill)
        {
            changes.NoteHeldFill(fill.TradeId, isHeld ? fill : null);
        }
    }

    private bool CouldBeOurs(Held held)
    {
        foreach (var (order, sentAs) in _unbound)
        {
            if (sentAs <= held.SentBefore && order.Terms.TradingPair == held.TradingPair && (held.Side ?? order.Terms.Side) == order.Terms.Side)
            {
                return true;
            }
        }

        return false;
    }

    internal sealed record Held(ExchangeOrderId Id, string TradingPair, Side? Side, long SentBefore, OrderReport? Status, FillReport? Fill);
}
