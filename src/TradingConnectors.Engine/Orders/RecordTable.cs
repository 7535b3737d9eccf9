namespace TradingConnectors.Engine;

/// <summary>The record of every order id. One table for all subaccounts waits for memory far less than one for each.</summary>
internal sealed class RecordTable
{
    private readonly Dictionary<RecordKey, OrderRecord> _records = [];
    private readonly Stack<OrderRecord> _spare = new();

    public int Count => _records.Count;

    /// <summary>In no set order.</summary>
    public IEnumerable<OrderRecord> All => _records.Values;

    public OrderRecord? Find(RecordKey key) => _records.TryGetValue(key, out var record) ? record : null;

    public OrderRecord Add(Subaccount owner, in OrderId id)
    {
        var record = _spare.TryPop(out var spare) ? spare.Reuse(owner, id) : new(owner, id);
        _records.Add(record.Key, record);
        return record;
    }

    /// <summary>Drops a record, unless it went earlier. A newer one under its id stays.</summary>
    public void Forget(OrderRecord record)
    {
        if (_records.Remove(record.Key, out var found) && found != record)
        {
            _records.Add(record.Key, found);
        }
    }

    /// <summary>
    /// Drops a record that nothing refers to any more, and keeps the object for another id. A short-term record lives
    /// just long enough for the garbage collector to have to move it.
    /// </summary>
    public void Recycle(OrderRecord record)
    {
        Forget(record);
        _spare.Push(record);
    }
}

/// <summary>An order id with a serial number in place of its subaccount, so that hashing it reads no text.</summary>
internal readonly record struct RecordKey(int Subaccount, uint ClientId, OrderKind Kind, MarketId Market);
