namespace TradingConnectors.Engine;

/// <summary>A subaccount's holdings, in both states, and the records of its order ids.</summary>
internal sealed class Subaccount(SubaccountId id, int serial, RecordTable records)
{
    public static Comparer<Subaccount> ById { get; } = Comparer<Subaccount>.Create((left, right) => SubaccountId.Compare(left.Id, right.Id));

    public SubaccountId Id { get; } = id;

    /// <summary>What its owner has spent on short-term messages, through any subaccount.</summary>
    public required RateUsage ShortTermUsage { get; init; }

    /// <summary>The same for stateful placements.</summary>
    public required RateUsage StatefulUsage { get; init; }

    /// <summary>As of the last block.</summary>
    public Holdings Committed { get; } = new();

    /// <summary>With the matches queued since. A block commits every one of them, so the two are then equal without a copy.</summary>
    public Holdings Optimistic { get; } = new();

    /// <summary>How many stored orders count toward its equity tier.</summary>
    public long StoredOrders { get; set; }

    /// <summary>Its reduce-only orders on any book. Only a TWAP's suborder can be one, since all others are immediate.</summary>
    public List<OrderRecord> RestingReduceOnly { get; } = [];

    /// <summary>Whether the <see cref="RiskWatch"/> lists it.</summary>
    public bool IsWatched { get; set; }

    public RecordKey KeyOf(in OrderId order) => new(serial, order.ClientId, order.Kind, order.Market);

    public OrderRecord? Find(in OrderId order) => records.Find(KeyOf(order));

    public OrderRecord Add(in OrderId order) => records.Add(this, order);

    public void Forget(OrderRecord record) => records.Forget(record);
}
