namespace TradingConnectors.Cli;

/// <summary>The order that <c>--trade</c> places: the smallest post-only buy, far below the market.</summary>
internal static class TestOrder
{
    /// <summary>On dYdX the order expires after this, even if the process is killed.</summary>
    public static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(2);

    // Hyperliquid refuses a price that is 80% from its reference.
    private const decimal Distance = 0.25m;
    private const decimal SafeDistance = 0.15m;

    /// <summary>The order for a market at this price; null if there is no valid price that far below.</summary>
    public static OrderRequest? For(TradingRule rule, decimal marketPrice)
    {
        var price = rule.RoundPrice(marketPrice * (1 - Distance), Side.Buy);
        if (price <= 0)
        {
            return null;
        }

        return new OrderRequest
        {
            TradingPair = rule.TradingPair,
            Side = Side.Buy,
            Type = OrderType.PostOnly,
            Price = price,
            Amount = rule.AmountStep * Math.Max(1, Math.Ceiling(rule.MinNotional / price / rule.AmountStep)),
            Term = OrderTerm.LongTerm,
            Lifetime = Lifetime,
        };
    }

    /// <summary>The lower of the best bid and the mark; null if the connector has withdrawn either.</summary>
    public static decimal? MarketPrice(Connector connector, string pair) => (connector.GetOrderBook(pair), connector.GetPrices(pair)) is ({ } book, { } prices)
        ? Math.Min(book.BestBid ?? book.BestAsk ?? prices.MarkPrice, prices.MarkPrice)
        : null;

    /// <summary>Whether the market is still far away. It may have moved while the user made up their mind.</summary>
    public static bool IsStillSafe(OrderRequest order, decimal? marketPrice) => order.Price <= marketPrice * (1 - SafeDistance);

    public static string Describe(OrderRequest order) =>
        $"a post-only buy of {Figures.Number(order.Amount)} {order.TradingPair} at {Figures.Number(order.Price!.Value)}, worth {Figures.Number(Math.Round(order.Amount * order.Price.Value, 2))}";
}
