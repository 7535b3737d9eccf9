namespace TradingConnectors.Engine;

/// <summary>The terms of a TWAP's next suborder.</summary>
internal static class TwapLeg
{
    private const int LifeSeconds = 3;
    private const uint MaxCatchUp = 3;

    public static Order Draft(Market market, Order twap, TwapProgress progress, BlockTime now) =>
        Of(twap, SizeOf(market, twap, progress), twap.Price.Value == 0 ? PriceFromOracle(market, twap) : twap.Price, now + LifeSeconds);

    /// <summary>A suborder has no time in force, so it rests even if its TWAP is immediate and reduce-only.</summary>
    public static Order Of(Order twap, Quantums size, Subticks price, BlockTime expiry) => new()
    {
        Id = twap.Id with { Kind = OrderKind.TwapSuborder },
        Side = twap.Side,
        Size = size,
        Price = price,
        GoodTilBlockTime = expiry,
        ReduceOnly = twap.ReduceOnly,
        Parent = twap,
    };

    private static Quantums SizeOf(Market market, Order twap, TwapProgress progress)
    {
        var share = DivideUp(progress.RemainingQuantums, progress.RemainingLegs);
        var size = (ulong)UInt128.Min(share, MaxCatchUp * DivideUp(twap.Size, twap.Twap!.Legs));
        return new(size - (size % market.Spec.Step.Value));
    }

    private static UInt128 DivideUp(Quantums size, uint legs) => ((UInt128)size.Value + legs - 1) / legs;

    // The chain rounds by the sign of the adjustment, so a sell without tolerance goes up to the tick like a buy.
    private static Subticks PriceFromOracle(Market market, Order twap)
    {
        long tolerance = twap.Twap!.PriceTolerancePpm;
        var adjustment = twap.Side == OrderSide.Buy ? tolerance : -tolerance;
        var price = (market.OracleSubticks * Ratio.Ppm(1_000_000 + adjustment)).Floor();
        return market.ToTick(Ratio.Of(price), roundUp: adjustment >= 0);
    }
}
