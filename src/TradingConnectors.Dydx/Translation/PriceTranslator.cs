namespace TradingConnectors.Dydx;

/// <summary>Oracle prices and funding rates in the connector's terms.</summary>
internal static class PriceTranslator
{
    /// <summary>dYdX values positions at the oracle price, and has no mark price of its own. The first block of each hour pays the funding.</summary>
    public static MarketPrices Prices(string tradingPair, decimal oracle, decimal? fundingRate, DateTimeOffset blockTime) => new()
    {
        TradingPair = tradingPair,
        MarkPrice = oracle,
        OraclePrice = oracle,
        FundingRate = fundingRate,
        FundingPeriod = ChainRules.FundingPeriod,
        NextFundingTime = blockTime == default ? null : CandleTranslator.StartOf(blockTime, ChainRules.FundingPeriod) + ChainRules.FundingPeriod,
        Timestamp = blockTime,
    };

    public static HistoricalFundingRate FundingRate(string tradingPair, WireFundingRate row) =>
        new() { TradingPair = tradingPair, Rate = row.Rate, Price = row.Price, Timestamp = row.EffectiveAt };
}
