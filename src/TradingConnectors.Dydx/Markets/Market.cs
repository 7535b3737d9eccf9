namespace TradingConnectors.Dydx;

/// <summary>A perpetual market. Its pair is the indexer's ticker.</summary>
internal sealed record Market(string TradingPair, uint ClobPairId, MarketUnits Units, bool IsWoundUp)
{
    public TradingRule Rule => new() { TradingPair = TradingPair, PriceTick = Units.Tick, AmountStep = Units.Step };

    public static Market From(WireMarket row) => new(
        row.Ticker,
        row.ClobPairId,
        new MarketUnits(row.AtomicResolution, row.QuantumConversionExponent, row.StepBaseQuantums, row.SubticksPerTick),
        IsWoundUp: row.Status == "FINAL_SETTLEMENT");
}
