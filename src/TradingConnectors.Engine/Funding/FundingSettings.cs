namespace TradingConnectors.Engine;

/// <summary>
/// The bounds of funding, as multiples of the gap between a market's initial and maintenance margin fractions.
/// The defaults are those of the chain's test genesis.
/// </summary>
internal sealed record FundingSettings
{
    public const int MaxClampFactor = 1_000;

    /// <summary>Bounds the 8-hour rate.</summary>
    public int RateClampFactor { get; init; } = 6;

    /// <summary>Bounds one block's premium.</summary>
    public int VoteClampFactor { get; init; } = 60;

    /// <exception cref="ArgumentException">A value is out of range.</exception>
    public void Validate() =>
        Require.That(RateClampFactor is >= 0 and <= MaxClampFactor && VoteClampFactor is >= 0 and <= MaxClampFactor, "Funding", "clamp factors of 0 to 1,000");

    /// <summary>The 8-hour rate that the samples of an hour's first so many minutes give.</summary>
    public int RateOf(Market market, int minutes) =>
        market.Funding.ForcedRatePpm ?? Clamp(market.Funding.MeanSample(minutes) + market.Spec.DefaultFundingPpm, market.Spec, RateClampFactor);

    public int VoteOf(Market market, FeeRates fees) => Clamp(Premium.Of(market, fees), market.Spec, VoteClampFactor);

    private static int Clamp(ExactInt ppm, MarketSpec spec, int factor)
    {
        var maintenance = (long)spec.InitialMarginPpm * spec.MaintenanceFractionPpm / 1_000_000;
        var bound = factor * (spec.InitialMarginPpm - maintenance);
        return (int)ExactInt.Max(-bound, ExactInt.Min(ppm, bound)).ToBigInteger();
    }
}
