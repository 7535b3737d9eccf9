namespace TradingConnectors.Engine;

/// <summary>Closes positions against opposite ones, for deleveraging and for final settlement.</summary>
internal sealed class Deleverager(ChainState state, Matcher matcher)
{
    /// <summary>Closes all that can be closed in a market that is being settled.</summary>
    public void Settle(Market market)
    {
        // The bankrupt go first, while there are still positions to take their losses.
        foreach (var holder in market.Holders.All.OrderBy(each => !each.Optimistic.GetRisk().IsBankrupt).ToList())
        {
            Close(holder, market);
        }
    }

    /// <summary>
    /// Closes a position at the bankruptcy price if the subaccount's net collateral is negative, and else at the
    /// oracle price. Each counterparty is asked once, and what none of them can afford stays open.
    /// </summary>
    public void Close(Subaccount subaccount, Market market)
    {
        var isBankrupt = subaccount.Optimistic.GetRisk().IsBankrupt;
        Subaccount? previous = null;
        while (FindOffset(subaccount, market, isBankrupt, previous) is var (offset, counterparty))
        {
            previous = counterparty;
            state.Emit(new PositionsOffset(offset));
            matcher.Execute(new(offset, market, counterparty, subaccount));
        }
    }

    private static (Offset Offset, Subaccount Counterparty)? FindOffset(Subaccount subaccount, Market market, bool isBankrupt, Subaccount? previous)
    {
        var position = subaccount.Optimistic.PositionIn(market);
        if (position.Sign == 0)
        {
            return null;
        }

        var side = position.Sign > 0 ? OrderSide.Sell : OrderSide.Buy;
        foreach (var other in market.Holders.After(previous, -position.Sign))
        {
            var size = ExactInt.Min(position.Abs(), other.Optimistic.PositionIn(market).Abs());
            var quote = isBankrupt ? Bankruptcy.QuoteOf(subaccount.Optimistic, market, size) : market.ValueOf(size);
            var offset = new Offset(market.Spec.Id, subaccount.Id, other.Id, side, size, quote, market.Status == MarketStatus.FinalSettlement);
            if (subaccount.Optimistic.CanAfford(offset.TakerChange(market)) && other.Optimistic.CanAfford(offset.MakerChange(market)))
            {
                return (offset, other);
            }
        }

        return null;
    }
}
