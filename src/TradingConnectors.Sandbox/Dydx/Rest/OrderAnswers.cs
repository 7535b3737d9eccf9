using System.Text.Json.Nodes;
using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The indexer's routes about orders. The list is sorted by expiry and cannot be paged.</summary>
internal sealed class OrderAnswers(IndexerTables tables)
{
    private static readonly string[] Statuses =
        [OrderRow.Open, OrderRow.Filled, OrderRow.Canceled, OrderRow.BestEffortCanceled, OrderRow.Untriggered, OrderRow.BestEffortOpened, "ERROR"];

    private static readonly string[] Types =
        ["LIMIT", "MARKET", "STOP_LIMIT", "STOP_MARKET", "TRAILING_STOP", "TAKE_PROFIT", "TAKE_PROFIT_MARKET", "TWAP", "TWAP_SUBORDER"];

    /// <summary>Every stateful order counts as expiring after every short-term one.</summary>
    public static IEnumerable<OrderRow> LatestFirst(IEnumerable<OrderRow> orders) => orders.OrderByDescending(order => (order.Kind != OrderKind.ShortTerm, order.Expiry));

    public JsonNode One(RestQuery query)
    {
        var id = Guid.TryParseExact(query.Text("orderId"), "D", out var uuid) ? uuid.ToString() : throw RestException.Invalid("orderId", "a UUID");
        return OrderShapes.Rest(tables.FindOrder(id) ?? throw RestException.NotFound($"Unable to find order with id {id}"));
    }

    public JsonNode List(RestQuery query)
    {
        var ticker = query.Text("ticker");
        var side = query.OneOf("side", "BUY", "SELL");
        var type = query.OneOf("type", Types);
        var statuses = query.SomeOf("status", Statuses);
        var orders = LatestFirst(tables.OrdersOf(query.Subaccount()).Where(ExpiresAsAsked(query)).Where(order =>
            statuses.Contains(order.Status) && order.Ticker == (ticker ?? order.Ticker) && order.Type == (type ?? order.Type) && (side is null || order.Side.Text() == side)));
        return (query.Flag("returnLatestOrders") ?? true ? orders : orders.Reverse()).Take(query.Limit()).ToJsonArray(OrderShapes.Rest);
    }

    // A bound on heights leaves out the orders that expire by time, unless there is a bound on times too, and the other way round.
    private static Func<OrderRow, bool> ExpiresAsAsked(RestQuery query)
    {
        (long? After, long? Until) heights = (query.Number("goodTilBlockAfter"), query.Number("goodTilBlockBeforeOrAt"));
        (long? After, long? Until) times = (query.Time("goodTilBlockTimeAfter"), query.Time("goodTilBlockTimeBeforeOrAt"));
        static bool IsWithin((long? After, long? Until) bounds, long value) => bounds != default && !(value <= bounds.After) && !(value > bounds.Until);

        return order => (heights == default && times == default)
            || (order.Kind == OrderKind.ShortTerm ? IsWithin(heights, order.Expiry) : IsWithin(times, order.Expiry * 1_000));
    }
}
