namespace TradingConnectors.Engine;

/// <summary>What follows each block: liquidation, then deleveraging, then final settlement. The next block commits all three.</summary>
internal sealed class Liquidator(ChainState state, Matcher matcher)
{
    private readonly Deleverager _deleverager = new(state, matcher);

    public void Run()
    {
        if (state.Watch.IsQuiet)
        {
            return;
        }

        var endangered = FindEndangered();
        state.Watch.Clear();
        foreach (var (subaccount, market) in SendToBook(endangered))
        {
            if (market.Status == MarketStatus.Active && subaccount.Optimistic.GetRisk().IsBankrupt)
            {
                _deleverager.Close(subaccount, market);
            }
        }

        foreach (var market in state.Markets)
        {
            if (market.Status == MarketStatus.FinalSettlement)
            {
                _deleverager.Settle(market);
            }
        }

        // They are tried again after the next block, when the book may have changed even if they have not.
        foreach (var subaccount in endangered)
        {
            state.Watch.Note(subaccount);
            state.Queue.SawBankruptcy |= subaccount.Optimistic.GetRisk().IsBankrupt;
        }
    }

    /// <summary>The liquidatable subaccounts: first those whose order goes furthest from the oracle price, and among equals the larger orders.</summary>
    private List<Subaccount> FindEndangered()
    {
        if (state.Rules.Liquidation is null)
        {
            return [];
        }

        return
        [
            .. state.Watch.List()
                .Where(each => each.Optimistic.GetRisk().IsLiquidatable)
                .Select(each => (Subaccount: each, Rank: RankOf(each)))
                .OrderByDescending(each => each.Rank.Distance, Ratio.Order)
                .ThenByDescending(each => each.Rank.Value.ToBigInteger())
                .ThenBy(each => each.Subaccount, Subaccount.ById)
                .Select(each => each.Subaccount),
        ];
    }

    private (Ratio Distance, ExactInt Value) RankOf(Subaccount subaccount)
    {
        var market = ChoosePosition(subaccount);
        var order = new LiquidationOrder(state.Rules.Liquidation!, state.Treasury, subaccount, market).Draft();
        return (((Ratio.Of(order.Price.Value) / market.OracleSubticks) - Ratio.One).Abs(), market.ValueOf(order.Size.Value));
    }

    /// <summary>Sends one position of each subaccount to the book, and lists those of which nothing filled.</summary>
    private List<(Subaccount Subaccount, Market Market)> SendToBook(List<Subaccount> endangered)
    {
        List<(Subaccount, Market)> unfilled = [];

        // An earlier liquidation can rescue a later subaccount, by filling one of its orders.
        foreach (var subaccount in endangered.Where(each => each.Optimistic.GetRisk().IsLiquidatable))
        {
            var market = ChoosePosition(subaccount);
            var order = new LiquidationOrder(state.Rules.Liquidation!, state.Treasury, subaccount, market);
            if (market.Status != MarketStatus.Active || matcher.Liquidate(market, subaccount, order).IsZero)
            {
                unfilled.Add((subaccount, market));
            }
        }

        return unfilled;
    }

    // The positions take turns by height, so that one without buyers does not shield the others.
    private Market ChoosePosition(Subaccount subaccount)
    {
        var markets = subaccount.Optimistic.CopyPositions().Keys.ToList();
        return state.GetMarket(markets[(int)(state.Height.Value % markets.Count)]);
    }
}
