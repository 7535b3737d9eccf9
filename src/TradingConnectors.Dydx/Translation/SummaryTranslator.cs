namespace TradingConnectors.Dydx;

/// <summary>A position with the margin rates that apply to it, and the oracle price that the stream last gave.</summary>
internal sealed record MarginedPosition(WirePosition Row, decimal InitialRate, decimal MaintenanceRate, decimal OraclePrice)
{
    // Enough for the cheapest coin's oracle price, and few enough to drop the error of the division.
    private const int PriceDecimals = 18;

    /// <summary>The reply names no price, but its profit gives away the one that its equity was reckoned at, which may not be the latest.</summary>
    public decimal MarkPrice => Row.UnrealizedPnl is { } profit ? MarketUnits.WithoutTrailingZeros(decimal.Round(Row.EntryPrice + (profit / Row.Size), PriceDecimals)) : OraclePrice;

    public decimal Value => Math.Abs(Row.Size) * MarkPrice;
}

/// <summary>Works out a subaccount's margins by the chain's rules. The indexer's own free collateral goes by the markets' base rates alone.</summary>
internal static class SummaryTranslator
{
    public static AccountSummary Summary(decimal equity, IReadOnlyList<MarginedPosition> positions, DateTimeOffset time)
    {
        var initial = positions.Sum(position => position.Value * position.InitialRate);
        var maintenance = positions.Sum(position => position.Value * position.MaintenanceRate);
        return new AccountSummary
        {
            Asset = ChainRules.Collateral,
            Equity = equity,
            MarginUsed = initial,
            MaintenanceMargin = maintenance,
            FreeCollateral = Math.Max(0, equity - initial),
            Positions = [.. positions.OrderBy(position => position.Row.Market, StringComparer.Ordinal).Select(position => Describe(position, equity, maintenance, time))],
            Timestamp = time,
        };
    }

    private static PositionSummary Describe(MarginedPosition position, decimal equity, decimal maintenance, DateTimeOffset time) => new()
    {
        TradingPair = position.Row.Market,
        Amount = position.Row.Size,
        EntryPrice = position.Row.EntryPrice,
        MarkPrice = position.MarkPrice,
        UnrealizedProfit = position.Row.UnrealizedPnl ?? (position.Row.Size * (position.MarkPrice - position.Row.EntryPrice)),
        Leverage = equity > 0 ? position.Value / equity : null,
        LiquidationPrice = LiquidationPrice(position, equity - maintenance),
        Timestamp = time,
    };

    // A move of the price changes the equity and the position's own maintenance margin. It liquidates when their difference is gone.
    private static decimal? LiquidationPrice(MarginedPosition position, decimal cushion)
    {
        var changePerUnit = position.Row.Size - (Math.Abs(position.Row.Size) * position.MaintenanceRate);
        if (changePerUnit == 0)
        {
            return null;
        }

        var price = position.MarkPrice - (cushion / changePerUnit);
        return price > 0 ? price : null;
    }
}
