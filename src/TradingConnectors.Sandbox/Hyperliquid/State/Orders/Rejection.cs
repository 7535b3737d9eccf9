namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Why one order is refused: the status that it is recorded with, and the text of the answer.</summary>
internal sealed record Rejection(string Status, string Text)
{
    public const string Halted = "Trading is halted.";

    public static Rejection Tick { get; } = new("tickRejected", "Price must be divisible by tick size.");

    public static Rejection Margin { get; } = new("perpMarginRejected", "Insufficient margin to place order.");

    public static Rejection ReduceOnly { get; } = new("reduceOnlyRejected", "Reduce only order would increase position.");

    public static Rejection NoMatch { get; } = new("iocCancelRejected", "Order could not immediately match against any resting orders.");

    public static Rejection NoLiquidity { get; } = new("marketOrderNoLiquidityRejected", "No liquidity available for market order.");

    public static Rejection TriggerPrice { get; } = new("badTriggerPxRejected", "Invalid TP/SL price.");

    public static Rejection SpotBalance { get; } = new("insufficientSpotBalanceRejected", "Insufficient spot balance");

    public static Rejection MarginTier { get; } = new("perpMaxPositionRejected", "Order would cause position to exceed margin tier limit at current leverage");

    public static Rejection TooManyOrders { get; } = new("tooManyOpenOrdersRejected", "Too many open orders.");

    public static string UnknownAsset(uint asset) => $"Invalid asset {asset}.";

    public static Rejection MinimumValue(Market market) =>
        new("minTradeNtlRejected", $"Order must have minimum value of {(market.IsSpot ? $"10 {market.Quote.Name}" : "$10")}.");

    public static Rejection PostOnly(Book book) => new(
        "badAloPxRejected",
        FormattableString.Invariant($"Post only order would have immediately matched, bbo was {book.Best(isBuy: true)?.Price:0.########}@{book.Best(isBuy: false)?.Price:0.########}."));
}
