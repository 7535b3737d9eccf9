namespace TradingConnectors.Engine;

/// <summary>The price at which closing costs a subaccount the same share of its net collateral as it frees of its maintenance margin.</summary>
internal static class Bankruptcy
{
    /// <summary>The quote quantums that closing so many quantums of a position moves, rounded in the holder's favour.</summary>
    public static ExactInt QuoteOf(Holdings holdings, Market market, ExactInt size)
    {
        var position = holdings.PositionIn(market);
        var isLong = position.Sign > 0;
        var total = holdings.GetRisk();

        // Taking the difference of two positions keeps the rounding the same as in the margin check.
        var before = default(Risk).With(market, position);
        var after = default(Risk).With(market, isLong ? position - size : position + size);
        var freed = before.MaintenanceMargin - after.MaintenanceMargin;
        var cost = freed.Sign == 0 ? default : (Ratio.Of(total.NetCollateral) * Ratio.Of(freed) / Ratio.Of(total.MaintenanceMargin)).Floor();
        var received = before.NetCollateral - after.NetCollateral - cost;
        return isLong ? received : -received;
    }
}
