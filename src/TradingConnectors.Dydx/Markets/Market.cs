using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>A perpetual market. Its pair is the indexer's ticker.</summary>
internal sealed record Market(string TradingPair, uint ClobPairId, MarketUnits Units, bool IsWoundUp)
{
    // The taker's fee in the lowest tier of volume.
    private const decimal FeeRate = 0.0005m;

    /// <summary>A market that states no margin is taken to allow no leverage.</summary>
    public decimal? InitialMarginRate { get; private init; }

    public CollateralTerms Collateral => new() { Asset = ChainRules.Collateral, InitialMarginRate = InitialMarginRate ?? 1, FeeRate = FeeRate };

    public TradingRule Rule => new() { TradingPair = TradingPair, PriceTick = Units.Tick, AmountStep = Units.Step };

    public static Market From(WireMarket row) => new(
        row.Ticker,
        row.ClobPairId,
        new MarketUnits(row.AtomicResolution, row.QuantumConversionExponent, row.StepBaseQuantums, row.SubticksPerTick),
        IsWoundUp: row.Status == "FINAL_SETTLEMENT")
    {
        InitialMarginRate = row.InitialMarginFraction,
    };
}
