namespace TradingConnectors.Engine;

/// <summary>Short-term placements and cancels, which act on the book at once, and their expiry by height.</summary>
internal sealed class ShortTermOrders(ChainState state, Matcher matcher)
{
    private const int BatchWeight = 2;

    public ChainError? Place(Market market, Order order)
    {
        var owner = state.GetSubaccount(order.Id.Subaccount);
        if ((Admit(owner, order.GoodTilBlock, 1) ?? StateChecks.CheckMarket(market, order)) is { } refusal)
        {
            return refusal;
        }

        var record = owner.Find(order.Id);
        if (StateChecks.CheckEntry(market, owner, record, order) is { } error)
        {
            return error;
        }

        record ??= owner.Add(order.Id);
        state.Calendar.Add(order.GoodTilBlock, record);
        return matcher.Place(market, record, order);
    }

    public ChainError? Cancel(in OrderId id, BlockHeight goodTil)
    {
        var owner = state.GetSubaccount(id.Subaccount);
        return Admit(owner, goodTil, state.FindMarket(id.Market) is null ? 0 : 1) ?? Remember(owner, id, goodTil);
    }

    /// <summary>The chain only logs an id that fails, or a market that is unknown, and still answers that all went well.</summary>
    public ChainError? Cancel(BatchCancellation batch)
    {
        var areMarketsKnown = batch.Groups.All(group => state.FindMarket(group.Market) is not null);
        var owner = state.GetSubaccount(batch.Subaccount);
        var refusal = Admit(owner, batch.GoodTilBlock, areMarketsKnown ? BatchWeight : 0);
        if (refusal is not null || !areMarketsKnown)
        {
            return refusal;
        }

        foreach (var group in batch.Groups)
        {
            foreach (var clientId in group.ClientIds)
            {
                Remember(owner, new(batch.Subaccount, clientId, OrderKind.ShortTerm, group.Market), batch.GoodTilBlock);
            }
        }

        return null;
    }

    public void Restore(FillAmount amount)
    {
        var record = state.GetSubaccount(amount.Id.Subaccount).Add(amount.Id);
        record.Filled = amount.Filled;
        record.FilledUntil = amount.Until;
        record.CommitFills();
        state.Calendar.Add(amount.Until, record);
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
        }

        // These records have long left the processor's cache. In two short loops it fetches several at once.
        foreach (var record in due)
        {
            if (record.LastDue == state.Height)
            {
                state.Records.Recycle(record);
            }
            else if (record.Resting is null && record.FilledUntil <= state.Height && record.CancelledUntil <= state.Height)
            {
                state.Records.Forget(record);
            }
        }

        due.Clear();
    }

    // A message outside the window costs nothing, so that nobody can use up an owner's budget by replaying old ones.
    private ChainError? Admit(Subaccount sender, BlockHeight goodTil, int weight) =>
        StateChecks.CheckWindow(state, goodTil) ?? (weight == 0 ? null : state.ShortTermRate.Spend(sender.ShortTermUsage, weight));

    // A cancel is remembered whether or not there is an order. It removes only an order that does not outlive it.
    private ChainError? Remember(Subaccount owner, in OrderId id, BlockHeight goodTil)
    {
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

    // A replacement that has not traded can outlive the fill amount it inherited, and then offers its whole size.
    private void DropFillAmount(OrderRecord record)
    {
        record.Filled = default;
        record.CommitFills();
        if (record.Resting is not null)
        {
            state.GetMarket(record.Id.Market).Refresh(record);
        }
    }
}
