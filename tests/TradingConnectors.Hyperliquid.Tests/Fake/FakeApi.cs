using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static TradingConnectors.Hyperliquid.Tests.FakeShapes;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>An HTTP answer.</summary>
internal sealed record FakeReply(string Body, int Status = 200);

/// <summary>Answers queries and runs actions on the fake exchange. It does not check signatures.</summary>
internal sealed class FakeApi(FakeExchange exchange)
{
    private const long Day = 86_400_000;

    private static readonly FakeReply Unparsable = new("Failed to deserialize the JSON body into the target type", 422);

    private readonly HashSet<long> _spentNonces = [];

    public FakeReply Query(JsonNode request) => Answer(request) is { } answer ? new FakeReply(ToJson(answer)) : Unparsable;

    public FakeReply Act(JsonNode request)
    {
        var nonce = (long)request["nonce"]!;
        if (nonce >= exchange.Now + Day)
        {
            return Refuse($"Invalid nonce: nonce too high {nonce} > {exchange.Now + Day}");
        }

        if (nonce <= exchange.Now - (2 * Day))
        {
            return Refuse($"Invalid nonce: nonce too low {nonce} < {exchange.Now - (2 * Day)}");
        }

        if (!_spentNonces.Add(nonce))
        {
            return Refuse($"Invalid nonce: duplicate nonce {nonce}");
        }

        if ((long?)request["expiresAfter"] < exchange.Now)
        {
            return Refuse("Action already expired");
        }

        var action = request["action"]!;
        return (string?)action["type"] switch
        {
            "noop" or "scheduleCancel" or "updateIsolatedMargin" => new FakeReply(ToJson(new { status = "ok", response = new { type = "default" } })),
            "order" => Statuses("order", Place([.. Items(action["orders"])])),
            "cancel" => Statuses("cancel", Items(action["cancels"]).Select(item => Cancel(item["a"]!, order => order.Oid == (long)item["o"]!))),
            "cancelByCloid" => Statuses("cancel", Items(action["cancels"]).Select(item => Cancel(item["asset"]!, order => order.Cloid == (string)item["cloid"]!))),
            _ => Unparsable,
        };
    }

    private static FakeReply Refuse(string response) => new(ToJson(new { status = "err", response }));

    private static FakeReply Statuses(string type, IEnumerable<object> statuses) =>
        new(ToJson(new { status = "ok", response = new { type, data = new { statuses } } }));

    private static IEnumerable<JsonNode> Items(JsonNode? array) => array!.AsArray().OfType<JsonNode>();

    private static bool IsSpelt(string number, int maxDecimals) =>
        Regex.IsMatch(number, @"^(0|[1-9]\d*)(\.\d*[1-9])?$") && number != "0" && Parse(number).Scale <= maxDecimals;

    private static decimal Parse(string number) => decimal.Parse(number, CultureInfo.InvariantCulture);

    private object? Answer(JsonNode request) => (string?)request["type"] switch
    {
        "meta" => new { universe = exchange.Markets.Select(market => new { name = market.Coin, szDecimals = market.SizeDecimals, maxLeverage = 20 }) },
        "spotMeta" => new { tokens = Array.Empty<object>(), universe = Array.Empty<object>() },
        "perpDexs" => new object?[] { null },
        "userRole" => new { role = "user" },
        "userRateLimit" => new { cumVlm = "0.0", nRequestsUsed = 0, nRequestsCap = 1_000_000 },
        "userAbstraction" => "default",
        "spotClearinghouseState" => new { balances = Array.Empty<object>() },
        "twapHistory" or "userTwapSliceFills" or "userTwapSliceFillsByTime" or "userFunding" => Array.Empty<object>(),
        "exchangeStatus" => new { time = exchange.Now },
        "l2Book" => Book(exchange, (string)request["coin"]!),
        "clearinghouseState" => Account(exchange.Account, exchange.Now),
        "frontendOpenOrders" => exchange.OpenOrders.Select(order => Order(order, withKind: true)),
        "userFillsByTime" => exchange.Account.Fills.Where(fill => fill.Time >= (long)request["startTime"]!).Take(2000).Select(Fill),
        "orderStatus" => LookUp(request["oid"]!.AsValue()),
        _ => null,
    };

    // A cloid may have been used again, and then names the newest order.
    private object LookUp(JsonValue id) =>
        exchange.Orders.FindLast(order => id.TryGetValue(out long oid) ? order.Oid == oid : order.Cloid == (string?)id) is { } found
            ? new { status = "order", order = Update(found, withKind: true, exchange.Now) }
            : new { status = "unknownOid" };

    // One invalid order refuses its whole batch with one error, and leaves no record.
    private IEnumerable<object> Place(List<JsonNode> orders) => orders.Select(Invalidity).OfType<string>().FirstOrDefault() is { } error
        ? [new { error }]
        : orders.Select(order => exchange.Place(
            new FakeOrder(Market(order["a"]!).Coin, (bool)order["b"]! ? Side.Buy : Side.Sell, Parse((string)order["p"]!), Parse((string)order["s"]!))
            {
                Tif = (string)order["t"]!["limit"]!["tif"]!,
                ReduceOnly = (bool)order["r"]!,
                Cloid = (string?)order["c"],
            }));

    private string? Invalidity(JsonNode order)
    {
        var sizeDecimals = Market(order["a"]!).SizeDecimals;
        var price = (string)order["p"]!;
        if (!IsSpelt(price, 6 - sizeDecimals) || (price.Contains('.') && price.Replace(".", "").TrimStart('0').Length > 5))
        {
            return "Order has invalid price.";
        }

        return IsSpelt((string)order["s"]!, sizeDecimals) ? null : "Order has invalid size.";
    }

    private JsonNode Cancel(JsonNode asset, Predicate<FakeOrder> fits) => exchange.Cancel(order => order.IsOurs && order.Coin == Market(asset).Coin && fits(order))
        ? JsonValue.Create("success")
        : new JsonObject { ["error"] = $"Order was never placed, already canceled, or filled. asset={asset}" };

    private (string Coin, int SizeDecimals) Market(JsonNode asset) => exchange.Markets[(int)asset];
}
