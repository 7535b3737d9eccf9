using System.Text.Json;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Translates an account's orders, from the stream and from queries alike. A row of an outcome market gives null, whatever
/// else it holds. Any other row that cannot be read throws.
/// </summary>
internal static class OrderTranslator
{
    /// <summary>Translates the answer about one order. Null means only that the exchange shows none.</summary>
    public static OrderReport? Lookup(JsonElement answer, MarketNames names)
    {
        var lookup = answer.Read(WireJson.Default.WireOrderLookup);
        return lookup.Status switch
        {
            "unknownOid" => null,
            "order" => Update(lookup.Order, names) ?? throw new JsonException("The order is of an outcome market."),
            _ => throw new JsonException("It holds neither an order nor unknownOid."),
        };
    }

    public static OrderReport? Update(JsonElement row, MarketNames names)
    {
        var update = row.Read(WireJson.Default.WireOrderUpdate);
        return Order(update.Order, update.Status, names);
    }

    public static OrderReport? Order(JsonElement row, string statusWord, MarketNames names)
    {
        if (names.PairOf(row.Field("coin").Text()) is not { } pair)
        {
            return null;
        }

        var order = row.Read(WireJson.Default.WireOrder);
        var report = StatusWords.Report(pair, statusWord);
        var isOpen = report.Status == ReportedStatus.Open;
        return report with
        {
            WireId = OrderIds.WireId(order.Cloid),
            ExchangeOrderId = OrderIds.OfOrder(order.Oid),
            RemainingAmount = order.Sz >= 0 ? order.Sz : throw new JsonException("An order has a negative size."),
            Terms = isOpen ? Terms(pair, order) : null,

            // A trigger order that has fired is listed as an ordinary one.
            IsTriggered = statusWord == "triggered" || (isOpen && order.IsTrigger == false),
        };
    }

    public static Side SideOf(string side) => side switch
    {
        "B" => Side.Buy,
        "A" => Side.Sell,
        _ => throw new JsonException("A side is neither B nor A."),
    };

    // A stop that follows the whole position has size zero, which no request can express.
    private static OrderRequest? Terms(string pair, WireOrder order) => (order.OrigSz ?? order.Sz) <= 0 ? null : new OrderRequest
    {
        TradingPair = pair,
        Side = SideOf(order.Side),
        Amount = order.OrigSz ?? order.Sz,
        Price = order.LimitPx,
        ReduceOnly = order.ReduceOnly ?? false,
        Trigger = TriggerOf(order),
        Type = order switch
        {
            { IsTrigger: true } => order.OrderType?.EndsWith("Market", StringComparison.Ordinal) == true ? OrderType.Market : OrderType.Limit,
            { Tif: "Alo" } => OrderType.PostOnly,
            { Tif: "Ioc" or "FrontendMarket" } => OrderType.ImmediateOrCancel,
            _ => OrderType.Limit,
        },
    };

    private static OrderTrigger? TriggerOf(WireOrder order) => order is { IsTrigger: true, TriggerPx: { } price and > 0 }
        ? order.OrderType?.StartsWith("Take Profit", StringComparison.Ordinal) == true ? OrderTrigger.TakeProfit(price) : OrderTrigger.StopLoss(price)
        : null;
}
