namespace TradingConnectors.Engine;

/// <summary>The prices that may fire a market's conditional orders at the end of a block.</summary>
internal static class TriggerPrices
{
    private const int RangeMultiplier = 5;

    /// <summary>The oracle price, and then the block's lowest and highest fill price, which count only so far from it.</summary>
    public static Ratio[] Of(Market market)
    {
        var oracle = market.OracleSubticks;
        if (market.TradedInBlock is not var (lowest, highest))
        {
            return [oracle];
        }

        var range = oracle * Ratio.Ppm((long)market.Spec.MinPriceChangePpm * RangeMultiplier);
        return [oracle, Ratio.Of(lowest.Value).Clamp(oracle - range, oracle + range), Ratio.Of(highest.Value).Clamp(oracle - range, oracle + range)];
    }
}
