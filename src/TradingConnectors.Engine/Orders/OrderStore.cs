namespace TradingConnectors.Engine;

/// <summary>The orders that committed state holds. Each waits in a sorted store for its expiry, trigger or next leg.</summary>
internal sealed class OrderStore(ChainState state)
{
    private readonly SortedSet<OrderRecord> _byExpiry = new(Comparer<OrderRecord>.Create((left, right) =>
        (left.Stored!.GoodTilBlockTime.Seconds, left.StoredSequence).CompareTo((right.Stored!.GoodTilBlockTime.Seconds, right.StoredSequence))));

    private long _lastSequence;

    public TwapSchedule Twaps { get; } = new();

    /// <summary>The orders that became ready for the book in this block, in that order. Some may have been deleted since.</summary>
    public List<OrderRecord> Arrivals { get; } = [];

    /// <summary>Every stored order, in the order of being stored or triggered. This visits every record.</summary>
    public List<OrderRecord> List() =>
        [.. state.Records.All.Where(record => record.Stored is not null).OrderBy(record => record.StoredSequence)];

    /// <summary>Stores a new order. A TWAP's first leg is due at once.</summary>
    public void Add(OrderRecord record, Order order, BlockTime now)
    {
        var progress = order.Id.Kind == OrderKind.Twap ? new TwapProgress(order.Twap!.Legs, order.Size, now, null) : null;
        Put(record, new(order, default, order.Id.Kind == OrderKind.Conditional, progress));
        state.Emit(new OrderStored(order));
    }

    /// <summary>Stores an order in any state, without an event. A TWAP must be stored before its suborder.</summary>
    public void Put(OrderRecord record, StoredOrder stored)
    {
        record.Stored = stored.Order;
        record.StoredSequence = ++_lastSequence;
        record.IsUntriggered = stored.IsUntriggered;
        NoteWithOwner(record, isStored: true);
        if (stored.Twap is { } progress)
        {
            Twaps.Set(record, progress);
            return;
        }

        record.Filled = stored.Filled;
        record.CommitFills();
        _byExpiry.Add(record);
        if (stored.IsUntriggered)
        {
            state.GetMarket(record.Id.Market).Triggers.Add(record);
        }
        else
        {
            Arrivals.Add(record);
        }
    }

    /// <summary>Fires the conditional orders that this block's prices reach. Each then counts as stored just now.</summary>
    public void Trigger(Market market)
    {
        if (market.Triggers.IsEmpty)
        {
            return;
        }

        foreach (var record in TriggerPrices.Of(market).SelectMany(market.Triggers.FiredBy))
        {
            Unlist(record);
            record.StoredSequence = ++_lastSequence;
            _byExpiry.Add(record);
            Arrivals.Add(record);
            state.Emit(new OrderTriggered(record.Stored!));
        }
    }

    /// <summary>A TWAP's own expiry never ends it.</summary>
    public void Expire(BlockTime now)
    {
        while (_byExpiry.Min is { } first && first.Stored!.GoodTilBlockTime <= now)
        {
            Delete(first, RemovalReason.Expired);
        }
    }

    /// <summary>Deletes a market's orders for its final settlement. A TWAP stays until its next leg fails.</summary>
    public void Clear(MarketId market)
    {
        foreach (var record in _byExpiry.Where(record => record.Id.Market == market).OrderBy(record => record.StoredSequence).ToList())
        {
            Delete(record, RemovalReason.FinalSettlement);
        }
    }

    /// <summary>Deletes a stored order with its fill amount, and a TWAP with its suborder. Without a reason it was filled.</summary>
    public void Delete(OrderRecord record, RemovalReason? reason)
    {
        var order = record.Stored!;
        if (record.Twap?.Suborder is { } suborder)
        {
            Delete(record.Owner.Find(suborder.Id)!, reason);
        }

        if (record.Resting is not null && reason is { } cause)
        {
            state.Remove(record, cause);
        }

        Unlist(record);
        NoteWithOwner(record, isStored: false);
        record.Stored = null;
        record.ForgetIfIdle();
        state.Emit(new OrderDeleted(order, reason));
    }

    // A TWAP and its suborder count as one order toward the equity tier.
    private static void NoteWithOwner(OrderRecord record, bool isStored)
    {
        if (record.FindParent() is { } parent)
        {
            parent.Twap = parent.Twap! with { Suborder = isStored ? record.Stored : null };
        }
        else
        {
            record.Owner.StoredOrders += isStored ? 1 : -1;
        }
    }

    private void Unlist(OrderRecord record)
    {
        Twaps.Remove(record);
        _byExpiry.Remove(record);
        if (record.IsUntriggered)
        {
            state.GetMarket(record.Id.Market).Triggers.Remove(record);
            record.IsUntriggered = false;
        }
    }
}
