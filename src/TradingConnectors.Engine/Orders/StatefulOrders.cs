namespace TradingConnectors.Engine;

/// <summary>Stateful placements and cancels, which wait for a block.</summary>
internal sealed class StatefulOrders(ChainState state, OrderStore store, StatefulChecks checks)
{
    private readonly List<(OrderRecord Record, bool IsCancel)> _pending = [];

    public IEnumerable<Order> PendingOrders => _pending.Where(each => !each.IsCancel).Select(each => each.Record.Pending!);

    public ChainError? Place(Market market, Order order)
    {
        if (state.StatefulRate.Spend(order.Id.Subaccount.Owner, 1) is { } limited)
        {
            return limited;
        }

        var owner = state.GetSubaccount(order.Id.Subaccount);
        var error = checks.CheckOnSubmission(market, owner, order);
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

        if (state.FindRecord(id) is not { } record)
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

    /// <summary>Runs the pending transactions in order of arrival. One that fails does not affect the rest.</summary>
    public void Deliver(BlockTime now)
    {
        foreach (var (record, isCancel) in _pending)
        {
            if (isCancel)
            {
                DeliverCancel(record);
            }
            else
            {
                DeliverPlacement(record, now);
            }

            record.ForgetIfIdle();
        }

        _pending.Clear();
    }

    private void DeliverPlacement(OrderRecord record, BlockTime now)
    {
        var order = record.Pending!;
        record.Pending = null;
        if (checks.CheckInBlock(state.GetMarket(order.Id.Market), record.Owner, order) is { } error)
        {
            state.Emit(new PlacementFailed(order, error));
        }
        else
        {
            store.Add(record, order, now);
        }
    }

    private void DeliverCancel(OrderRecord record)
    {
        record.IsCancelPending = false;
        if (record.Stored is not null)
        {
            state.CancelledInBlock.Add(record.Id);
            store.Delete(record, RemovalReason.UserCanceled);
            return;
        }

        var error = state.RemovedInBlock.Contains(record.Id)
            ? ChainError.StatefulOrderCancellationFailedForAlreadyRemovedOrder
            : ChainError.StatefulOrderDoesNotExist;
        state.Emit(new CancellationFailed(record.Id, error));
    }
}
