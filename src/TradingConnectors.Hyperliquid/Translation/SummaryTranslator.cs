using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>The margin and the positions on one dex. <c>Equity</c> means nothing in a unified account.</summary>
internal sealed record DexMargin(DateTimeOffset Time, decimal Equity, decimal MarginUsed, decimal CrossMaintenanceMargin, IReadOnlyList<ValuedPosition> Positions);

/// <summary>A position whose leverage has yet to be worked out. <c>IsolatedEquity</c> is null for a cross position.</summary>
internal sealed record ValuedPosition(PositionSummary Summary, decimal Value, decimal? IsolatedEquity);

/// <summary>Translates equity, margin and the value of positions. What cannot be read throws.</summary>
internal static class SummaryTranslator
{
    /// <summary>Translates a clearinghouse state. Its older shape has no time, and is given the exchange's estimated one.</summary>
    public static DexMargin Dex(JsonElement state, long now, long present)
    {
        var account = state.Read(WireJson.Default.WireAccount);
        var time = Plausible.Time(account.Time ?? now, present);
        var (equity, marginUsed) = account.MarginSummary;
        var positions = state.Field("assetPositions").Rows()
            .Select(entry => entry.Field("position").Read(WireJson.Default.WireValuedPosition))
            .Where(position => position.Szi != 0)
            .Select(position => Position(position, time))
            .ToList();

        // The older shape does not state it either. It is half of the initial margin at the highest leverage, so this is never too little.
        var maintenance = state.Field("crossMaintenanceMarginUsed") is { ValueKind: not JsonValueKind.Undefined } stated
            ? stated.Read(WireJson.Default.Decimal)
            : (marginUsed - IsolatedEquity(positions)) / 2;
        Plausible.RequireQuantities(equity, marginUsed, maintenance);
        return new DexMargin(time, equity, marginUsed, maintenance, positions);
    }

    /// <summary>Sums up the dexes that one balance is the collateral of. Its equity includes their unrealized profit.</summary>
    public static AccountSummary Summary(string asset, decimal equity, IReadOnlyList<DexMargin> dexes)
    {
        var positions = dexes.SelectMany(dex => dex.Positions).ToList();
        var isolatedEquity = IsolatedEquity(positions);
        var marginUsed = dexes.Sum(dex => dex.MarginUsed);
        return new AccountSummary
        {
            Asset = asset,
            Equity = equity,
            MarginUsed = marginUsed,

            // What isolated positions hold is part of the equity, and does not save the cross positions from liquidation.
            MaintenanceMargin = dexes.Sum(dex => dex.CrossMaintenanceMargin) + isolatedEquity,
            FreeCollateral = Math.Max(0, equity - marginUsed),
            Positions = positions.ConvertAll(position => WithLeverage(position, position.IsolatedEquity ?? (equity - isolatedEquity))),
            Timestamp = dexes.Min(dex => dex.Time),
        };
    }

    public static AccountSummary Empty(DateTimeOffset time) =>
        new() { Asset = MarketNames.Usdc, Equity = 0, MarginUsed = 0, MaintenanceMargin = 0, FreeCollateral = 0, Positions = [], Timestamp = time };

    private static decimal IsolatedEquity(List<ValuedPosition> positions) => positions.Sum(position => position.IsolatedEquity ?? 0);

    private static PositionSummary WithLeverage(ValuedPosition position, decimal equity) => position.Summary with { Leverage = equity > 0 ? position.Value / equity : null };

    // An isolated position's marginUsed is its equity, with its unrealized profit.
    private static ValuedPosition Position(WireValuedPosition position, DateTimeOffset time)
    {
        Plausible.RequireQuantities(position.PositionValue, position.UnrealizedPnl, position.MarginUsed);
        var summary = new PositionSummary
        {
            TradingPair = MarketNames.PerpetualPair(position.Coin),
            Amount = position.Szi,
            EntryPrice = position.EntryPx ?? 0,
            MarkPrice = position.PositionValue / Math.Abs(position.Szi),
            UnrealizedProfit = position.UnrealizedPnl,
            LiquidationPrice = position.LiquidationPx > 0 ? position.LiquidationPx : null,
            Timestamp = time,
        };
        return new ValuedPosition(summary, position.PositionValue, position.Leverage.Type == "isolated" ? position.MarginUsed : null);
    }
}
