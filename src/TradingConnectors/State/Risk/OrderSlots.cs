namespace TradingConnectors.State;

/// <summary>The exchange's limit on open orders, shared out. Each position without a stop-loss keeps one slot for it.</summary>
internal sealed class OrderSlots
{
    private readonly OpenOrderLimit _limit;
    private int _used;

    public OrderSlots(OpenOrderLimit limit, List<TrackedOrder> orders, IEnumerable<Position> positions)
    {
        _limit = limit;
        _used = orders.Count(order => (order.Chain?.Current ?? order).IsWorking && limit.Counts(order.Terms));
        Kept = positions.Count(position => position.Amount != 0 && !Protection.HasStopLoss(position, orders));
    }

    /// <summary>How many slots are kept for stop-losses.</summary>
    public int Kept { get; private set; }

    /// <summary>Why no slot is left for the order, if so.</summary>
    public Refusal? RefusalFor(OrderRequest terms) =>
        _limit.Counts(terms) && _used + (terms.OnlyReducesRisk ? 0 : Kept) >= _limit.Count ? RiskRefusals.NoSlot(_limit.Count, _used, Kept) : null;

    public void Take(OrderRequest terms)
    {
        _used += _limit.Counts(terms) ? 1 : 0;
        Kept -= Kept > 0 && terms is { OnlyReducesRisk: true, Trigger.Kind: TriggerKind.StopLoss } ? 1 : 0;
    }
}
