namespace TradingConnectors.Engine;

/// <summary>Stateful placements and cancels, which wait for a block.</summary>
internal sealed class StatefulOrders(ChainState state, OrderStore store, StatefulChecks checks)
{
    private readonly List<(OrderRecord Record, bool IsCancel)> _pending = [];

    // The transactions among the pending messages, by the place of their first.
    private readonly Dictionary<int, IReadOnlyList<StatefulMessage>> _transactions = [];

    public IEnumerable<Order> PendingOrders => _pending.Where(each => !each.IsCancel).Select(each => each.Record.Pending!);

    public ChainError? Place(Market market, Order order)
    {
        var owner = state.GetSubaccount(order.Id.Subaccount);
        if (state.StatefulRate.Spend(owner.StatefulUsage, 1) is { } limited)
        {
            return limited;
        }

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

    /// <summary>Takes back what a transaction had admitted if one of its messages is refused.</summary>
    public ChainError? Submit(IReadOnlyList<StatefulMessage> transaction, Func<StatefulMessage, ChainError?> admit)
    {
        var first = _pending.Count;
        if (transaction.Select(admit).FirstOrDefault(error => error is not null) is not { } refusal)
        {
            _transactions.Add(first, transaction);
            return null;
        }

        Withdraw(first, _pending.Count - first);
        _pending.RemoveRange(first, _pending.Count - first);
        return refusal;
    }

    /// <summary>Runs the pending transactions in order of arrival. One that fails does not affect the rest.</summary>
    public void Deliver(BlockTime now)
    {
        var next = 0;
        while (next < _pending.Count)
        {
            if (_transactions.Remove(next, out var transaction) && new Rehearsal(state, checks).Run(transaction) is { } failure)
            {
                Withdraw(next, transaction.Count);
                state.Emit(failure);
                next += transaction.Count;
            }
            else
            {
                Deliver(_pending[next++], now);
            }
        }

        _pending.Clear();
    }

    private void Withdraw(int first, int count)
    {
        foreach (var (record, isCancel) in _pending.GetRange(first, count))
        {
            record.IsCancelPending &= !isCancel;
            record.Pending = isCancel ? record.Pending : null;
            record.ForgetIfIdle();
        }
    }

    private void Deliver((OrderRecord Record, bool IsCancel) message, BlockTime now)
    {
        if (message.IsCancel)
        {
            DeliverCancel(message.Record);
        }
        else
        {
            DeliverPlacement(message.Record, now);
        }

        message.Record.ForgetIfIdle();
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

        state.Emit(new CancellationFailed(record.Id, checks.WhyNotStored(record.Id)));
    }
}
