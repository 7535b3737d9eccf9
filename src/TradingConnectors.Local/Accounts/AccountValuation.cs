using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>Values an account at the oracle prices of the last block, by the engine's own margins.</summary>
internal static class AccountValuation
{
    public static AccountSummary Summarize(LocalNode node, LocalAccount account)
    {
        var risk = node.GetRisk(account);
        var time = node.Clock.LastBlock;
        return new()
        {
            Asset = Usdc.Asset,
            Equity = Usdc.FromQuantums(risk.NetCollateral),
            MarginUsed = Usdc.FromQuantums(risk.InitialMargin),
            MaintenanceMargin = Usdc.FromQuantums(risk.MaintenanceMargin),
            FreeCollateral = Math.Max(0, Usdc.FromQuantums(risk.FreeCollateral)),
            Positions = [.. account.Positions.Values.Select(position => Summarize(node, position, risk, time))],
            Timestamp = time,
        };
    }

    private static PositionSummary Summarize(LocalNode node, Position position, Risk risk, DateTimeOffset time)
    {
        var market = node.Markets.Get(position.TradingPair);
        var mark = node.MarketView.GetOraclePrice(market);
        var equity = Usdc.FromQuantums(risk.NetCollateral);
        return new()
        {
            TradingPair = position.TradingPair,
            Amount = position.Amount,
            EntryPrice = position.EntryPrice,
            MarkPrice = mark,
            UnrealizedProfit = decimal.Round(position.Amount * (mark - position.EntryPrice), -MarketSpec.QuoteResolution),
            Leverage = equity > 0 ? Math.Abs(position.Amount) * mark / equity : null,
            LiquidationPrice = node.Engine.HasLiquidation ? FindLiquidationPrice(market, position.Amount, mark, risk) : null,
            Timestamp = time,
        };
    }

    // As the price rises by one, the equity gains the amount and the maintenance margin gains its share of the size.
    private static decimal? FindLiquidationPrice(LocalMarket market, decimal amount, decimal mark, Risk risk)
    {
        var spare = Usdc.FromQuantums(risk.NetCollateral - risk.MaintenanceMargin);
        var price = decimal.Round(mark - (spare / (amount - (Math.Abs(amount) * market.MaintenanceMarginRate))), -LocalMarket.PriceExponent);

        // A short that no price could save is liquidated at every price.
        return price > 0 ? price : amount < 0 ? 0 : null;
    }
}
