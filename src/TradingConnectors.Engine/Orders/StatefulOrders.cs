namespace TradingConnectors.Engine;

/// <summary>Stateful placements and cancels, which wait for a block, and the orders that state holds.</summary>
internal sealed class StatefulOrders(ChainState state)
{
    private readonly List<(OrderRecord Record, bool IsCancel)> _pending = [];
    private readonly SortedSet<(long Expiry, long Sequence, OrderRecord Record)> _byExpiry =
        new(Comparer<(long Expiry, long Sequence, OrderRecord Record)>.Create(
            (left, right) => (left.Expiry, left.Sequence).CompareTo((right.Expiry, right.Sequence))));

    private long _lastSequence;

    public ChainError? Place(Market market, Order order)
    {
        var owner = state.GetSubaccount(order.Id.Subaccount);
        var error = StateChecks.CheckWindow(state, order.GoodTilBlockTime)
            ?? CheckUnused(owner.Find(order.Id))
            ?? StateChecks.CheckCollateral(state, market, owner, order);
        if (error is null)
        {
            var record = owner.Add(order.Id);
            record.Pending = order;
            _pending.Add((record, false));
        }

        return error;
    }

    /// <summary>Only notes the cancel: the order can trade until the block.</summary>
    public ChainError? Cancel(in OrderId id, BlockTime goodTil)
    {
        if (StateChecks.CheckWindow(state, goodTil) is { } outside)
        {
            return outside;
        }

        if (state.FindSubaccount(id.Subaccount)?.Find(id) is not { } record)
        {
            return ChainError.StatefulOrderDoesNotExist;
        }

        if (record.IsCancelPending)
        {
            return ChainError.StatefulOrderCancellationAlreadyExists;
        }

        if (goodTil < (record.Stored ?? record.Pending)!.GoodTilBlockTime)
        {
            return ChainError.InvalidStatefulOrderCancellation;
        }

        record.IsCancelPending = true;
        _pending.Add((record, true));
        return null;
    }

    /// <summary>Runs the pending transactions in order of arrival, and lists the orders that were stored.</summary>
    public void Deliver(List<(OrderRecord Record, Order Order)> stored)
    {
        foreach (var (record, isCancel) in _pending)
        {
            if (isCancel)
            {
                DeliverCancel(record);
            }
            else if (DeliverPlacement(record) is { } order)
            {
                stored.Add((record, order));
            }

            ForgetIfIdle(record);
        }

        _pending.Clear();
    }

    public void Expire(BlockTime now)
    {
        while (_byExpiry.Count > 0 && _byExpiry.Min is var first && first.Expiry <= now.Seconds)
        {
            Delete(first.Record, RemovalReason.Expired);
        }
    }

    /// <summary>Deletes a stored order with its fill amount. Without a reason it was filled, and has left the book already.</summary>
    public void Delete(OrderRecord record, RemovalReason? reason)
    {
        var order = record.Stored!;
        if (record.Resting is not null && reason is { } cause)
        {
            state.Remove(record, cause);
        }

        _byExpiry.Remove((order.GoodTilBlockTime.Seconds, record.StoredSequence, record));
        record.Stored = null;
        record.WasDeleted = true;
        ForgetIfIdle(record);
        state.Emit(new OrderDeleted(order, reason));
    }

    // A stateful id has a record exactly while an order or a cancel under it is pending or stored.
    private static ChainError? CheckUnused(OrderRecord? record) => record switch
    {
        null => null,
        { IsCancelPending: true } => ChainError.StatefulOrderPreviouslyCancelled,
        _ => ChainError.StatefulOrderAlreadyExists,
    };

    private static void ForgetIfIdle(OrderRecord record)
    {
        if (record is { Pending: null, Stored: null, IsCancelPending: false })
        {
            record.Owner.Forget(record);
        }
    }

    // With one validator, only the collateral can have changed since the order was admitted.
    private Order? DeliverPlacement(OrderRecord record)
    {
        var order = record.Pending!;
        record.Pending = null;
        if (StateChecks.CheckCollateral(state, state.GetMarket(order.Id.Market), record.Owner, order) is { } error)
        {
            state.Emit(new PlacementFailed(order, error));
            return null;
        }

        record.Stored = order;
        record.StoredSequence = ++_lastSequence;
        _byExpiry.Add((order.GoodTilBlockTime.Seconds, record.StoredSequence, record));
        state.Emit(new OrderStored(order));
        return order;
    }

    private void DeliverCancel(OrderRecord record)
    {
        record.IsCancelPending = false;
        if (record.Stored is not null)
        {
            Delete(record, RemovalReason.UserCanceled);
            return;
        }

        var error = record.WasDeleted ? ChainError.StatefulOrderCancellationFailedForAlreadyRemovedOrder : ChainError.StatefulOrderDoesNotExist;
        state.Emit(new CancellationFailed(record.Id, error));
    }
}
