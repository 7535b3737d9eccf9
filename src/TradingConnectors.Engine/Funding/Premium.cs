namespace TradingConnectors.Engine;

/// <summary>How far a market's book stands from its index price.</summary>
internal static class Premium
{
    /// <summary>How far the impact bid is above the index price, or the impact ask below it, in millionths rounded toward zero.</summary>
    public static ExactInt Of(Market market, FeeRates fees)
    {
        // The index price is the newest that the validator knows, which is the one that it is about to propose.
        var index = market.ProposedPrice is { } proposed ? market.Spec.ToSubticks(proposed) : market.OracleSubticks;
        if (BestPrice(market, OrderSide.Buy) > index)
        {
            return ExactInt.Max(Distance(ImpactPrice(market, OrderSide.Buy, fees), index), 0);
        }

        return BestPrice(market, OrderSide.Sell) < index ? ExactInt.Min(Distance(ImpactPrice(market, OrderSide.Sell, fees), index), 0) : default;
    }

    private static ExactInt Distance(Ratio? price, Ratio index) =>
        price is { } impact ? (((impact / index) - Ratio.One) * Ratio.Of(1_000_000)).Truncate() : default;

    private static Ratio? BestPrice(Market market, OrderSide side) =>
        market.Book.BestPrice(side) is { } price ? Ratio.Of(price.Value) : null;

    /// <summary>The average price of taking the impact notional from a side, or null if the side holds less.</summary>
    private static Ratio? ImpactPrice(Market market, OrderSide side, FeeRates fees)
    {
        // Amounts here are subticks × quantums, in which an order's worth is a whole number.
        var wanted = Ratio.Of(market.Spec.ImpactNotional) / Ratio.PowerOfTen(market.Spec.QuantumConversionExponent);
        ExactInt taken = default;
        ExactInt quantums = default;
        foreach (var (price, left) in FundedOrders(market, side, fees))
        {
            var size = (ExactInt)left.Value;
            var worth = ExactInt.Product(price.Value, size, 0);
            if (!(Ratio.Of(taken + worth) < wanted))
            {
                return wanted / (Ratio.Of(quantums) + ((wanted - Ratio.Of(taken)) / Ratio.Of(price.Value)));
            }

            taken += worth;
            quantums += size;
        }

        return null;
    }

    // Resting costs a short-term order no collateral, so without this anyone could set the rate. As on the chain, each order is judged alone and whole.
    private static IEnumerable<(Subticks Price, Quantums Size)> FundedOrders(Market market, OrderSide side, FeeRates fees)
    {
        var book = market.Book;
        foreach (var handle in book.WalkOrders(side))
        {
            var (price, size) = (book.PriceOf(handle), book.SizeOf(handle));
            if (book[handle].Owner.Optimistic.CanAfford(HoldingsChange.OfMakerFill(market, side, price.Value, size, fees)))
            {
                yield return (price, size);
            }
        }
    }
}
