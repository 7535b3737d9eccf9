namespace TradingConnectors.Engine;

/// <summary>Moves collateral and positions, and keeps in step all that depends on them.</summary>
internal sealed class Ledger(ChainState state)
{
    public void Open(GenesisSubaccount opening)
    {
        if (state.FindSubaccount(opening.Id) is not null)
        {
            throw new ArgumentException($"Subaccount {opening.Id} is listed twice.");
        }

        var subaccount = state.GetSubaccount(opening.Id);
        foreach (var (market, size) in opening.Positions)
        {
            var change = new HoldingsChange(state.GetMarket(market), size, default);
            subaccount.Committed.Apply(change);
            Apply(subaccount, change);
        }

        foreach (var holdings in (Holdings[])[subaccount.Committed, subaccount.Optimistic])
        {
            holdings.Usdc = opening.Usdc;
            holdings.UnsettledFunding = opening.UnsettledFunding;
        }
    }

    /// <summary>Changes optimistic state, and tells whether the position changed its sign, to or from zero included.</summary>
    public bool Apply(Subaccount subaccount, in HoldingsChange change)
    {
        var before = subaccount.Optimistic.PositionIn(change.Market);
        var signAfter = (before + change.Position).Sign;
        subaccount.Optimistic.SettleFunding();
        subaccount.Optimistic.Apply(change);
        state.Watch.Note(subaccount);
        if (signAfter != before.Sign)
        {
            change.Market.Holders.Move(subaccount, before.Sign, signAfter);
        }

        return signAfter != before.Sign;
    }

    /// <summary>Repeats in committed state what <see cref="Apply"/> did.</summary>
    public void Commit(Subaccount subaccount, in HoldingsChange change)
    {
        BeginUpdate(subaccount);
        subaccount.Committed.Apply(change);
    }

    public void Deposit(Subaccount subaccount, ExactInt usdc)
    {
        BeginUpdate(subaccount);
        subaccount.Optimistic.SettleFunding();
        subaccount.Committed.Usdc += usdc;
        subaccount.Optimistic.Usdc += usdc;
        state.Watch.Note(subaccount);
        state.Changes.ReportSubaccounts(state);
    }

    public ChainError? Withdraw(Subaccount subaccount, ExactInt usdc)
    {
        if (state.AreWithdrawalsBlocked)
        {
            return ChainError.WithdrawalsAndTransfersBlocked;
        }

        if (subaccount.Committed.GetRisk().FreeCollateral < usdc || subaccount.Optimistic.GetRisk().FreeCollateral < usdc)
        {
            return ChainError.FailedToUpdateSubaccounts;
        }

        Deposit(subaccount, -usdc);
        return null;
    }

    private void BeginUpdate(Subaccount subaccount)
    {
        state.Changes.NoteSubaccount(subaccount);
        if (subaccount.Committed.SettleFunding() is { } settled)
        {
            state.Treasury.FundingPool -= settled;
            state.Emit(new FundingSettled(subaccount.Id, settled));
        }
    }
}
