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
    private const decimal MarketTriggerSlippage = 0.1m;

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
        if (order.Sz < 0)
        {
            throw new JsonException("An order has a negative size.");
        }

        // A stop that follows the whole position has no size until it fires, so its zero does not mean that all has executed.
        var hasNoSize = order.OrigSz == 0 || (isOpen && order is { OrigSz: null, Sz: 0 });
        return report with
        {
            WireId = OrderIds.WireId(order.Cloid),
            ExchangeOrderId = OrderIds.OfOrder(order.Oid),
            RemainingAmount = hasNoSize ? null : order.Sz,
            ExecutedAmount = hasNoSize && report.Status == ReportedStatus.Cancelled ? 0 : report.ExecutedAmount,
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

    // An amount of zero is for PositionStops to fill in.
    private static OrderRequest? Terms(string pair, WireOrder order) => order.OrigSz < 0 ? null : new OrderRequest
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

    private static OrderTrigger? TriggerOf(WireOrder order)
    {
        if (order.IsTrigger != true)
        {
            return null;
        }

        // A trailing stop shows no trigger price until it is activated, but its limit already lies 10% beyond the first that it will have.
        var price = order.TriggerPx is > 0 and var shown
            ? shown
            : decimal.Round(order.LimitPx / (order.Side == "B" ? 1 + MarketTriggerSlippage : 1 - MarketTriggerSlippage), order.LimitPx.Scale);
        return order.OrderType?.StartsWith("Take Profit", StringComparison.Ordinal) == true ? OrderTrigger.TakeProfit(price) : OrderTrigger.StopLoss(price);
    }
}
