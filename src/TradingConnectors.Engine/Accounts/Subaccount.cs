namespace TradingConnectors.Engine;

/// <summary>A subaccount's holdings, in both states, and the records of its order ids.</summary>
internal sealed class Subaccount(SubaccountId id)
{
    private readonly Dictionary<Key, OrderRecord> _records = [];

    public static Comparer<Subaccount> ById { get; } = Comparer<Subaccount>.Create((left, right) => SubaccountId.Compare(left.Id, right.Id));

    public SubaccountId Id { get; } = id;

    /// <summary>As of the last block.</summary>
    public Holdings Committed { get; } = new();

    /// <summary>With the matches queued since. A block commits every one of them, so the two are then equal without a copy.</summary>
    public Holdings Optimistic { get; } = new();

    public IReadOnlyCollection<OrderRecord> Records => _records.Values;

    /// <summary>How many stored orders count toward its equity tier.</summary>
    public long StoredOrders { get; set; }

    /// <summary>Its reduce-only orders on any book. Only a TWAP's suborder can be one, since all others are immediate.</summary>
    public List<OrderRecord> RestingReduceOnly { get; } = [];

    /// <summary>Whether the <see cref="RiskWatch"/> lists it.</summary>
    public bool IsWatched { get; set; }

    public OrderRecord? Find(in OrderId id) => _records.GetValueOrDefault(Key.Of(id));

    public OrderRecord Add(in OrderId id)
    {
        var record = new OrderRecord(this, id);
        _records.Add(Key.Of(id), record);
        return record;
    }

    /// <summary>Drops a record, unless it went earlier and its id has a new one.</summary>
    public void Forget(OrderRecord record)
    {
        if (Find(record.Id) == record)
        {
            _records.Remove(Key.Of(record.Id));
        }
    }

    private readonly record struct Key(uint ClientId, OrderKind Kind, MarketId Market)
    {
        public static Key Of(in OrderId id) => new(id.ClientId, id.Kind, id.Market);
    }
}
