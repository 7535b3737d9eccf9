namespace TradingConnectors.Engine;

/// <summary>A market's untriggered orders, sorted so that a price meets only those that it fires.</summary>
internal sealed class TriggerBook
{
    private static readonly Comparer<OrderRecord> ByTrigger = Comparer<OrderRecord>.Create((left, right) =>
        (left.Stored!.Trigger.Value, left.StoredSequence).CompareTo((right.Stored!.Trigger.Value, right.StoredSequence)));

    private readonly SortedSet<OrderRecord> _onFall = new(ByTrigger);
    private readonly SortedSet<OrderRecord> _onRise = new(ByTrigger);

    public bool IsEmpty => _onFall.Count == 0 && _onRise.Count == 0;

    public void Add(OrderRecord record) => SideOf(record.Stored!).Add(record);

    public void Remove(OrderRecord record) => SideOf(record.Stored!).Remove(record);

    /// <summary>
    /// The orders that a price fires: those that wait for a fall and then those that wait for a rise, each in the
    /// order of placement. A fraction of a subtick counts against firing.
    /// </summary>
    public List<OrderRecord> FiredBy(Ratio price)
    {
        var roundedUp = price.Ceiling();
        var roundedDown = price.Floor();
        bool FiresOnFall(OrderRecord? record) => record is not null && roundedUp <= record.Stored!.Trigger.Value;
        bool FiresOnRise(OrderRecord? record) => record is not null && roundedDown >= record.Stored!.Trigger.Value;

        // Most prices fire nothing, and starting to enumerate a large set costs far more than a look at its end.
        if (!FiresOnFall(_onFall.Max) && !FiresOnRise(_onRise.Min))
        {
            return [];
        }

        var onFall = _onFall.Reverse().TakeWhile(FiresOnFall);
        var onRise = _onRise.TakeWhile(FiresOnRise);
        return [.. onFall.OrderBy(record => record.StoredSequence), .. onRise.OrderBy(record => record.StoredSequence)];
    }

    private SortedSet<OrderRecord> SideOf(Order order) =>
        order.Condition == ConditionType.TakeProfit == (order.Side == OrderSide.Buy) ? _onFall : _onRise;
}
