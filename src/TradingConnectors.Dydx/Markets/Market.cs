namespace TradingConnectors.Dydx;

/// <summary>A perpetual market. Its pair is the indexer's ticker.</summary>
internal sealed record Market(string TradingPair, uint ClobPairId, MarketUnits Units, bool IsWoundUp)
{
    public const string FinalSettlement = "FINAL_SETTLEMENT";

    public decimal? InitialMarginRate { get; private init; }

    public bool IsIsolated { get; private init; }

    public TradingRule Rule => new() { TradingPair = TradingPair, PriceTick = Units.Tick, AmountStep = Units.Step, IsIsolatedOnly = IsIsolated };

    public static Market From(WireMarket row) => new(
        row.Ticker,
        row.ClobPairId,
        new MarketUnits(row.AtomicResolution, row.QuantumConversionExponent, row.StepBaseQuantums, row.SubticksPerTick),
        IsWoundUp: row.Status == FinalSettlement)
    {
        InitialMarginRate = row.InitialMarginFraction,
        IsIsolated = row.MarketType == "ISOLATED",
    };

    /// <summary>Whether a row of the stream states another rule than this market has.</summary>
    public bool DiffersFrom(WireMarketTerms terms) =>
        (terms.Status is { } status && (status == FinalSettlement) != IsWoundUp)
        || (terms.StepBaseQuantums is { } step && Units.Size(step) != Units.Step)
        || (terms.SubticksPerTick is { } tick && Units.Price(tick) != Units.Tick)
        || (terms.InitialMarginFraction is { } margin && margin != InitialMarginRate);
}
