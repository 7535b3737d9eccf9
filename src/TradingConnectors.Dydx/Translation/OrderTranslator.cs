using System.Text.Json;

namespace TradingConnectors.Dydx;

/// <summary>The indexer's description of an order in the connector's terms.</summary>
internal static class OrderTranslator
{
    /// <exception cref="JsonException">The word is no side.</exception>
    public static Side SideOf(string word) => word switch
    {
        "BUY" => Side.Buy,
        "SELL" => Side.Sell,
        _ => throw new JsonException("The side is neither BUY nor SELL."),
    };

    /// <summary>The order's terms, or null if the row does not hold them all.</summary>
    public static OrderRequest? TermsOf(WireOrder row)
    {
        // The frame that announces a TWAP calls it a limit order, so the flags decide.
        var kind = (OrderKind)row.OrderFlags;
        if (row is not { Side: "BUY" or "SELL", Size: > 0 and var size, Price: { } price } || (kind == OrderKind.Twap && row.Duration is null))
        {
            return null;
        }

        return new OrderRequest
        {
            TradingPair = row.Ticker,
            Side = SideOf(row.Side),
            Amount = size,
            Price = price > 0 ? price : null,
            Type = row switch
            {
                _ when price <= 0 => OrderType.Market,
                { PostOnly: true } => OrderType.PostOnly,
                { TimeInForce: "IOC" or "FOK" } when kind != OrderKind.Twap => OrderType.ImmediateOrCancel,
                _ => OrderType.Limit,
            },
            ReduceOnly = row.ReduceOnly == true,
            Term = kind == OrderKind.ShortTerm ? OrderTerm.ShortTerm : OrderTerm.LongTerm,
            Trigger = TriggerOf(row),
            Twap = kind == OrderKind.Twap ? new TwapSchedule { Duration = Seconds(row.Duration).GetValueOrDefault(), Interval = Seconds(row.Interval) } : null,
        };
    }

    private static OrderTrigger? TriggerOf(WireOrder row) => row switch
    {
        { TriggerPrice: > 0 and var level, Type: "STOP_LIMIT" or "STOP_MARKET" } => OrderTrigger.StopLoss(level),
        { TriggerPrice: > 0 and var level, Type: "TAKE_PROFIT" or "TAKE_PROFIT_MARKET" } => OrderTrigger.TakeProfit(level),
        _ => null,
    };

    private static TimeSpan? Seconds(uint? count) => count is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
}
