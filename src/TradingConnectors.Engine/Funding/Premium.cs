namespace TradingConnectors.Engine;

/// <summary>How far a market's book stands from its index price.</summary>
internal static class Premium
{
    /// <summary>How far the impact bid is above the index price, or the impact ask below it, in millionths rounded toward zero.</summary>
    public static ExactInt Of(Market market)
    {
        // The index price is the newest that the validator knows, which is the one that it is about to propose.
        var index = market.ProposedPrice is { } proposed ? market.Spec.ToSubticks(proposed) : market.OracleSubticks;
        if (BestPrice(market, OrderSide.Buy) > index)
        {
            return ExactInt.Max(Distance(ImpactPrice(market, OrderSide.Buy), index), 0);
        }

        return BestPrice(market, OrderSide.Sell) < index ? ExactInt.Min(Distance(ImpactPrice(market, OrderSide.Sell), index), 0) : default;
    }

    private static ExactInt Distance(Ratio? price, Ratio index) =>
        price is { } impact ? (((impact / index) - Ratio.One) * Ratio.Of(1_000_000)).Truncate() : default;

    private static Ratio? BestPrice(Market market, OrderSide side) =>
        market.Book.BestPrice(side) is { } price ? Ratio.Of(price.Value) : null;

    /// <summary>The average price of taking the impact notional from a side, or null if the side holds less.</summary>
    private static Ratio? ImpactPrice(Market market, OrderSide side)
    {
        // Amounts here are subticks × quantums, in which a level's worth is a whole number.
        var wanted = Ratio.Of(market.Spec.ImpactNotional) / Ratio.PowerOfTen(market.Spec.QuantumConversionExponent);
        ExactInt taken = default;
        ExactInt quantums = default;
        foreach (var level in market.Book.Walk(side))
        {
            var size = ExactInt.From(level.Size);
            var worth = ExactInt.Product(level.Price.Value, size, 0);
            if (!(Ratio.Of(taken + worth) < wanted))
            {
                return wanted / (Ratio.Of(quantums) + ((wanted - Ratio.Of(taken)) / Ratio.Of(level.Price.Value)));
            }

            taken += worth;
            quantums += size;
        }

        return null;
    }
}
