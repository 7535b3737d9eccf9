using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>A funding payment in an account's history.</summary>
internal sealed record SavedFunding(DateTimeOffset Time, string Pair, decimal Amount, decimal Rate, decimal Position)
{
    public static SavedFunding Of(FundingReport payment) => new(payment.Timestamp, payment.TradingPair, payment.Amount, payment.Rate, payment.PositionAmount);

    public FundingReport ToReport() => new() { Timestamp = Time, TradingPair = Pair, Amount = Amount, Asset = Usdc.Asset, Rate = Rate, PositionAmount = Position };
}
