namespace TradingConnectors.State;

/// <summary>The limits that depend on the mark price.</summary>
internal static class PriceLimits
{
    /// <summary>Checks terms for so large an amount. Those without a price are valued at the mark, and meet no band.</summary>
    public static Refusal? Check(OrderRequest terms, decimal amount, PairLimits limits, decimal mark)
    {
        var (centreName, centre) = terms.AwaitedPrice(mark) is { } awaited ? ("trigger price", awaited) : ("mark price", mark);
        var price = terms.Price ?? centre;
        if (limits.PriceBand is { } band && Math.Abs(price - centre) > centre * band)
        {
            return RiskRefusals.Band(terms.TradingPair, price, centreName, centre, band);
        }

        // A sell that is priced under the market trades at the market.
        var valuedAt = terms.Side == Side.Sell ? Math.Max(price, centre) : price;
        return limits.MaxOrderNotional is { } limit && amount * valuedAt > limit ? RiskRefusals.Notional(terms.TradingPair, amount, valuedAt, limit) : null;
    }

    /// <summary>Pulls a market order's bound in to the band, but not past the best price, where it could not trade.</summary>
    public static OrderRequest PullIn(OrderRequest terms, decimal best, TradingRule rule, decimal band, decimal mark)
    {
        var bound = terms.Price.GetValueOrDefault();
        var price = terms.Side == Side.Buy
            ? Math.Min(bound, Math.Max(best, rule.RoundPrice(mark * (1 + band), Side.Buy)))
            : Math.Max(bound, Math.Min(best, rule.RoundPrice(mark * (1 - band), Side.Sell)));
        return terms with { Price = price };
    }
}
