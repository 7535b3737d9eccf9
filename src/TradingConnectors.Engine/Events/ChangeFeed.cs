namespace TradingConnectors.Engine;

/// <summary>
/// Gathers the opt-in events, so that a level or a subaccount is reported once however often it was touched.
/// A level that ends as it began, as when an order is placed again after a block, is not reported at all.
/// </summary>
internal sealed class ChangeFeed(OptionalEvents wanted)
{
    private readonly OrderedDictionary<(MarketId Market, OrderSide Side, Subticks Price), UInt128> _levelsBefore = [];
    private readonly OrderedDictionary<SubaccountId, Holdings> _subaccounts = [];

    /// <summary>Notes a level that is about to change.</summary>
    public void NoteLevel(Market market, OrderSide side, Subticks price)
    {
        if ((wanted & OptionalEvents.BookLevels) != 0)
        {
            _levelsBefore.TryAdd((market.Spec.Id, side, price), market.Book.SizeAt(side, price));
        }
    }

    public void NoteSubaccount(Subaccount subaccount)
    {
        if ((wanted & OptionalEvents.Subaccounts) != 0)
        {
            _subaccounts.TryAdd(subaccount.Id, subaccount.Committed);
        }
    }

    public void ReportLevels(ChainState state)
    {
        if (_levelsBefore.Count == 0)
        {
            return;
        }

        foreach (var ((market, side, price), before) in _levelsBefore)
        {
            if (state.GetMarket(market).Book.SizeAt(side, price) is var size && size != before)
            {
                state.Emit(new BookLevelChanged(market, side, new(price, size)));
            }
        }

        _levelsBefore.Clear();
    }

    public void ReportSubaccounts(ChainState state)
    {
        foreach (var (id, holdings) in _subaccounts)
        {
            state.Emit(new SubaccountChanged(id, holdings.Usdc, holdings.CopyPositions()));
        }

        _subaccounts.Clear();
    }
}
