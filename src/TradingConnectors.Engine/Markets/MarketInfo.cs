namespace TradingConnectors.Engine;

/// <summary>A market's committed state. Funding rates are for 8 hours; the next is what this hour's samples give so far.</summary>
internal sealed record MarketInfo(MarketSpec Spec, MarketStatus Status, ulong OraclePrice, int FundingRatePpm, int NextFundingRatePpm)
{
    /// <summary>The rate that <see cref="MatchingEngine.SetFundingRate"/> has fixed, if it has.</summary>
    public int? ForcedFundingRatePpm { get; init; }

    public static MarketInfo Of(Market market, ChainState state)
    {
        var nextRate = state.Rules.Funding?.RateOf(market, FundingCycle.MinutesIntoHour(state.Time)) ?? 0;
        return new(market.Spec, market.Status, market.OraclePrice, market.Funding.RatePpm, nextRate) { ForcedFundingRatePpm = market.Funding.ForcedRatePpm };
    }
}
