using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The JSON of orders.</summary>
internal static class OrderShapes
{
    public static JsonArray Open(Account account, Dex dex, Func<OrderRow, JsonObject> shape) =>
        account.Orders.Open.Where(order => order.Market.Dex == dex).Reverse().ToJsonArray(order => shape(Current(order)));

    public static JsonObject LookUp(OrderRow? row) => row is null ? new() { ["status"] = "unknownOid" } : new() { ["status"] = "order", ["order"] = DetailedChange(row) };

    public static JsonObject BriefChange(OrderRow row) => Change(Brief(row), row);

    public static JsonObject DetailedChange(OrderRow row) => Change(Detailed(row), row);

    public static JsonObject Brief(OrderRow row) => Basics(row).With("reduceOnly", row.Order.Terms.ReduceOnly ? true : null).With("cloid", row.Order.Terms.Cloid);

    public static JsonObject Detailed(OrderRow row)
    {
        var (order, shape) = (row.Order, Basics(row));
        shape["triggerCondition"] = Condition(row);
        shape["isTrigger"] = row.AwaitsTrigger;
        shape["triggerPx"] = (row.AwaitsTrigger ? order.TriggerPrice ?? 0 : 0).ToWire();
        shape["children"] = order.Children.ToJsonArray(child => Detailed(Current(child)));
        shape["isPositionTpsl"] = order.IsPositionTpsl;
        shape["reduceOnly"] = order.Terms.ReduceOnly;
        shape["orderType"] = order.Trail is null ? TypeName(order.Terms) : "Trailing Stop Market";
        shape["tif"] = row.Tif?.ToString();
        shape["cloid"] = order.Terms.Cloid;
        return shape;
    }

    private static OrderRow Current(Order order) => order.ToRow(Statuses.Open, order.Time);

    private static JsonObject Change(JsonObject order, OrderRow row) => new() { ["order"] = order, ["status"] = row.Status, ["statusTimestamp"] = row.Time };

    private static JsonObject Basics(OrderRow row) => new()
    {
        ["coin"] = row.Order.Market.Coin,
        ["side"] = WireText.SideLetter(row.Order.IsBuy),
        ["limitPx"] = row.Order.Terms.Price.ToWire(),
        ["sz"] = row.Remaining.ToWire(),
        ["oid"] = row.Order.Id,
        ["timestamp"] = row.Order.Time,
        ["origSz"] = row.Size.ToWire(),
    };

    private static string Condition(OrderRow row) => row.Order.Terms.Trigger switch
    {
        null => "N/A",
        _ when !row.AwaitsTrigger => "Triggered",
        _ when row.Order.Trail is { } trail => Condition(trail, row.Order.IsBuy),
        var trigger => FormattableString.Invariant($"Price {(trigger.FiresAbove(row.Order.IsBuy) ? "above" : "below")} {trigger.Price:0.########}"),
    };

    private static string Condition(Trail trail, bool isBuy)
    {
        var activation = trail.Activation is { } price ? $"{(isBuy ? "below" : "above")} {Plain(price)}" : "immediate";
        return $"Activation {activation}, retracement {Plain(trail.Retracement * 100)}%, best {(trail.Best is { } best ? Plain(best) : "waiting")}";

        static string Plain(decimal number) => FormattableString.Invariant($"{number:0.########}");
    }

    private static string TypeName(OrderTerms terms) => terms.Trigger is { } trigger
        ? $"{(trigger.IsTakeProfit ? "Take Profit" : "Stop")} {(trigger.IsMarket ? "Market" : "Limit")}"
        : terms.Tif == Tif.FrontendMarket ? "Market" : "Limit";
}
