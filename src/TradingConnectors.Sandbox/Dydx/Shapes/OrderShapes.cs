using System.Text.Json.Nodes;
using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The forms of an order. Each route and frame has its own choice of fields.</summary>
internal static class OrderShapes
{
    public static JsonObject Rest(OrderRow order) => WithTwap(Terms(order), order)
        .With("totalFilled", order.TotalFilled.ToString())
        .With("orderRouterAddress", order.CreatedAtHeight is null ? null : order.Router ?? "")
        .With("subaccountNumber", order.Subaccount.Number);

    public static JsonObject Opened(OrderRow order) => Terms(order).With("type", order.Twap is null ? null : "LIMIT");

    public static JsonObject Closed(OrderClosed closed) => Terms(closed.Order)
        .With(closed.OptimisticallyFilled is null ? "totalFilled" : "totalOptimisticFilled", (closed.OptimisticallyFilled ?? closed.Order.TotalFilled).ToString())
        .With("removalReason", closed.Reason.Text());

    public static JsonObject Closed(UnknownOrderClosed closed) => new()
    {
        ["id"] = Uuids.Of(closed.Id),
        ["subaccountId"] = Uuids.Of(closed.Subaccount),
        ["clientId"] = closed.Id.ClientId.Text(),
        ["clobPairId"] = closed.Id.Market.Value.Text(),
        ["status"] = closed.Status,
        ["orderFlags"] = ((int)closed.Id.Kind).Text(),
        ["ticker"] = closed.Ticker,
        ["removalReason"] = closed.Reason.Text(),
    };

    /// <summary>Beside a fill, what an order lacks is null rather than absent.</summary>
    public static JsonObject WithFill(OrderRow order)
    {
        var shape = WithTwap(Terms(order), order).With("totalFilled", order.TotalFilled.ToString());
        foreach (var name in (string[])["goodTilBlock", "goodTilBlockTime", "triggerPrice"])
        {
            shape.TryAdd(name, null);
        }

        return shape;
    }

    private static JsonObject WithTwap(JsonObject shape, OrderRow order) =>
        shape.With("duration", order.Twap?.Duration).With("interval", order.Twap?.Interval).With("priceTolerance", order.Twap?.PriceTolerancePpm);

    private static JsonObject Terms(OrderRow order) => new JsonObject
    {
        ["id"] = order.Id,
        ["subaccountId"] = Uuids.Of(order.Subaccount),
        ["clientId"] = order.ClientId.Text(),
        ["clobPairId"] = order.ClobPairId.Text(),
        ["side"] = order.Side.Text(),
        ["size"] = order.Size.ToString(),
        ["price"] = order.Price.ToString(),
        ["type"] = order.Type,
        ["status"] = order.Status,
        ["timeInForce"] = order.TimeInForce == TimeInForce.ImmediateOrCancel ? "IOC" : "GTT",
        ["postOnly"] = order.TimeInForce == TimeInForce.PostOnly,
        ["reduceOnly"] = order.ReduceOnly,
        ["orderFlags"] = ((int)order.Kind).Text(),
        ["clientMetadata"] = order.ClientMetadata.Text(),
        ["ticker"] = order.Ticker,
    }
        .With("goodTilBlock", order.Kind == OrderKind.ShortTerm ? order.Expiry.Text() : null)
        .With("goodTilBlockTime", order.Kind == OrderKind.ShortTerm ? null : WireText.Iso(order.Expiry * 1_000))
        .With("triggerPrice", order.TriggerPrice?.ToString())
        .With("createdAtHeight", order.CreatedAtHeight?.Text())
        .With("updatedAt", order.Updated?.Iso())
        .With("updatedAtHeight", order.Updated?.Height.Text());
}
