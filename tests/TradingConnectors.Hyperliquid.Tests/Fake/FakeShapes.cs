using System.Globalization;
using System.Text.Json;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>The fake exchange's state in the shapes of the wire.</summary>
internal static class FakeShapes
{
    public static string ToJson(object value) => JsonSerializer.Serialize(value);

    public static string Number(decimal value) => value.ToString("0.0#########", CultureInfo.InvariantCulture);

    /// <summary>An order. Queries give its kind, and the stream does not.</summary>
    public static Dictionary<string, object?> Order(FakeOrder order, bool withKind)
    {
        var row = new Dictionary<string, object?>
        {
            ["coin"] = order.Coin,
            ["side"] = Letter(order.Side),
            ["limitPx"] = Number(order.Price),
            ["sz"] = Number(order.Remaining),
            ["oid"] = order.Oid,
            ["timestamp"] = order.Time,
            ["origSz"] = Number(order.Size),
            ["cloid"] = order.Cloid,
        };
        if (withKind)
        {
            row["orderType"] = "Limit";
            row["tif"] = order.Tif;
            row["reduceOnly"] = order.ReduceOnly;
            row["isTrigger"] = false;
        }

        return row;
    }

    public static object Update(FakeOrder order, bool withKind, long now) => new { order = Order(order, withKind), status = order.Status, statusTimestamp = now };

    public static object Fill(FakeFill fill) => new
    {
        coin = fill.Order.Coin,
        px = Number(fill.Price),
        sz = Number(fill.Size),
        side = Letter(fill.Order.Side),
        time = fill.Time,
        startPosition = Number(fill.StartPosition),
        oid = fill.Order.Oid,
        crossed = fill.Crossed,
        fee = Number(fill.Fee),
        tid = fill.Tid,
        cloid = fill.Order.Cloid,
        feeToken = "USDC",
    };

    public static object Book(FakeExchange exchange, string coin) => new
    {
        coin,
        time = exchange.Now,
        levels = new[] { Side.Buy, Side.Sell }.Select(side => exchange.Resting(coin, side)
            .GroupBy(order => order.Price)
            .Take(20)
            .Select(level => new { px = Number(level.Key), sz = Number(level.Sum(order => order.Remaining)), n = level.Count() })),
    };

    public static object Account(FakeAccount account, long now) => new
    {
        marginSummary = new { accountValue = Number(account.Equity), totalMarginUsed = Number(account.MarginUsed) },
        withdrawable = Number(account.Free),
        assetPositions = account.Positions.Select(position => new
        {
            type = "oneWay",
            position = new { coin = position.Key, szi = Number(position.Value.Size), entryPx = Number(position.Value.Entry) },
        }),
        time = now,
    };

    private static string Letter(Side side) => side == Side.Buy ? "B" : "A";
}
