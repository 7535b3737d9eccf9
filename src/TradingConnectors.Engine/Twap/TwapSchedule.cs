namespace TradingConnectors.Engine;

/// <summary>The stored TWAPs, in the order in which their next legs are made: by due time, and then by id.</summary>
internal sealed class TwapSchedule
{
    private readonly SortedSet<OrderRecord> _twaps = new(Comparer<OrderRecord>.Create(Compare));

    /// <summary>Gives a TWAP its progress, and so its place.</summary>
    public void Set(OrderRecord twap, TwapProgress progress)
    {
        Remove(twap);
        twap.Twap = progress;
        _twaps.Add(twap);
    }

    public void Remove(OrderRecord twap)
    {
        if (twap.Twap is not null)
        {
            _twaps.Remove(twap);
            twap.Twap = null;
        }
    }

    public OrderRecord[] DueAt(BlockTime now) =>
        _twaps.Min?.Twap!.NextLegAt <= now ? [.. _twaps.TakeWhile(twap => twap.Twap!.NextLegAt <= now)] : [];

    private static int Compare(OrderRecord left, OrderRecord right)
    {
        var byTime = left.Twap!.NextLegAt.Seconds.CompareTo(right.Twap!.NextLegAt.Seconds);
        return byTime != 0 ? byTime : OrderId.Compare(left.Id, right.Id);
    }
}
