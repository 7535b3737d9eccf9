namespace TradingConnectors.State;

/// <summary>One market within a budget. Its margin is that of the largest position that either side's orders can reach.</summary>
internal sealed class MarketBudget(CollateralTerms collateral, decimal mark, decimal position)
{
    private readonly OpenAmounts _open = new();

    /// <summary>What the exchange says can back this market's orders out of a balance, if it has a figure of its own.</summary>
    public decimal? AvailableOf(string asset) => asset == collateral.Asset ? collateral.Available : null;

    /// <summary>The order's limit, or for a market order the one that it would get from the mark.</summary>
    public decimal PriceOf(OrderRequest terms) => terms.Price ?? mark * (1 + (SignOf(terms) * terms.MaxSlippage.GetValueOrDefault()));

    public OrderCost CostOf(OrderRequest terms)
    {
        var sign = SignOf(terms);
        var price = PriceOf(terms);
        if (SpotPairs.BaseOf(terms.TradingPair) is { } asset)
        {
            return terms.Side == Side.Buy ? new(collateral.Asset, price, price * collateral.FeeRate, 0, 0) : new(asset, 1, 0, 0, 0);
        }

        if (terms.ReduceOnly)
        {
            return new(collateral.Asset, 0, 0, 0, terms.Amount);
        }

        var markAtFill = terms.AwaitedPrice(mark) ?? mark;
        var value = Math.Max(price, markAtFill);
        var loss = Math.Max(0, sign * (price - markAtFill));
        var reach = Math.Max(Math.Abs(position + _open.On(Side.Buy)), Math.Abs(position - _open.On(Side.Sell)));
        var onThisSide = (sign * position) + _open.On(terms.Side);
        return new(collateral.Asset, value * collateral.InitialMarginRate, loss + (value * collateral.FeeRate), reach - onThisSide, Math.Max(0, -onThisSide));
    }

    public void Add(OrderRequest terms) => _open.Add(terms.Side, terms.ReduceOnly ? 0 : terms.Amount);

    private static int SignOf(OrderRequest terms) => terms.Side == Side.Buy ? 1 : -1;
}
