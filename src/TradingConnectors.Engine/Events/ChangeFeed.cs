namespace TradingConnectors.Engine;

/// <summary>
/// Gathers the opt-in events, so that a level or a subaccount is reported once however often it was touched.
/// A level that ends as it began, as when an order is placed again after a block, is not reported at all.
/// </summary>
internal sealed class ChangeFeed(OptionalEvents wanted)
{
    private readonly List<(LevelKey Level, UInt128 Size)> _levelsBefore = [];
    private readonly HashSet<LevelKey> _unreported = [];
    private readonly OrderedDictionary<SubaccountId, Holdings> _subaccounts = [];

    /// <summary>Notes a level that is about to change.</summary>
    public void NoteLevel(Market market, OrderSide side, Subticks price)
    {
        if ((wanted & OptionalEvents.BookLevels) != 0)
        {
            _levelsBefore.Add((new(market.Spec.Id, side, price), market.Book.SizeAt(side, price)));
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
        if (_levelsBefore.Count > 0)
        {
            ReportNotedLevels(state);
        }
    }

    public void ReportSubaccounts(ChainState state)
    {
        foreach (var (id, holdings) in _subaccounts)
        {
            state.Emit(new SubaccountChanged(id, holdings.Usdc, holdings.CopyPositions()));
        }

        _subaccounts.Clear();
    }

    private void ReportNotedLevels(ChainState state)
    {
        // Most calls touch one level once. Otherwise the first note of a level has the size that it began with.
        var mayRepeat = _levelsBefore.Count > 1;
        if (mayRepeat)
        {
            foreach (var note in _levelsBefore)
            {
                _unreported.Add(note.Level);
            }
        }

        foreach (var (level, before) in _levelsBefore)
        {
            var isFirst = !mayRepeat || _unreported.Remove(level);
            if (isFirst && state.GetMarket(level.Market).Book.SizeAt(level.Side, level.Price) is var size && size != before)
            {
                state.Emit(new BookLevelChanged(level.Market, level.Side, new(level.Price, size)));
            }
        }

        _levelsBefore.Clear();
    }

    private readonly record struct LevelKey(MarketId Market, OrderSide Side, Subticks Price);
}
