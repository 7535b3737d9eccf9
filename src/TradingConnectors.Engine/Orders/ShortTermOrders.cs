namespace TradingConnectors.Engine;

/// <summary>Short-term placements and cancels, which act on the book at once, and their expiry by height.</summary>
internal sealed class ShortTermOrders(ChainState state, Matcher matcher)
{
    public ChainError? Place(Market market, Order order)
    {
        if (StateChecks.CheckWindow(state, order.GoodTilBlock) is { } outside)
        {
            return outside;
        }

        var owner = state.GetSubaccount(order.Id.Subaccount);
        var record = owner.Find(order.Id);
        if (StateChecks.CheckEntry(market, owner, record, order) is { } error)
        {
            return error;
        }

        record ??= owner.Add(order.Id);
        state.Calendar.Add(order.GoodTilBlock, record);
        return matcher.Place(market, record, order);
    }

    /// <summary>Remembers the cancel whether or not there is an order. It removes only an order that does not outlive it.</summary>
    public ChainError? Cancel(in OrderId id, BlockHeight goodTil)
    {
        if (StateChecks.CheckWindow(state, goodTil) is { } outside)
        {
            return outside;
        }

        var owner = state.GetSubaccount(id.Subaccount);
        var record = owner.Find(id) ?? owner.Add(id);
        if (record.CancelledUntil >= goodTil)
        {
            return ChainError.MemClobCancelAlreadyExists;
        }

        record.CancelledUntil = goodTil;
        state.Calendar.Add(goodTil, record);
        if (record.Resting is { } order && order.GoodTilBlock <= goodTil)
        {
            state.Remove(record, RemovalReason.UserCanceled);
        }

        return null;
    }

    /// <summary>The chain only logs an id that fails, or a market that is unknown, and still answers that all went well.</summary>
    public ChainError? Cancel(BatchCancellation batch)
    {
        if (StateChecks.CheckWindow(state, batch.GoodTilBlock) is { } outside)
        {
            return outside;
        }

        foreach (var group in batch.Groups)
        {
            if (state.FindMarket(group.Market) is null)
            {
                return null;
            }
        }

        foreach (var group in batch.Groups)
        {
            foreach (var clientId in group.ClientIds)
            {
                Cancel(new(batch.Subaccount, clientId, OrderKind.ShortTerm, group.Market), batch.GoodTilBlock);
            }
        }

        return null;
    }

    /// <summary>Ends the orders, cancels and fill amounts whose last block has just been committed.</summary>
    public void Expire()
    {
        var due = state.Calendar.DueAt(state.Height);
        foreach (var record in due)
        {
            if (record.Resting is { } order && order.GoodTilBlock <= state.Height)
            {
                state.Remove(record, RemovalReason.Expired);
            }

            if (record.FilledUntil == state.Height)
            {
                DropFillAmount(record);
            }

            if (record.Resting is null && record.FilledUntil <= state.Height && record.CancelledUntil <= state.Height)
            {
                record.Owner.Forget(record);
            }
        }

        due.Clear();
    }

    // A replacement that has not traded can outlive the fill amount it inherited, and then offers its whole size.
    private void DropFillAmount(OrderRecord record)
    {
        record.Filled = default;
        if (record.Resting is not null)
        {
            state.GetMarket(record.Id.Market).Refresh(record);
        }
    }
}
