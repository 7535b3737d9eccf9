using System.Globalization;
using System.Text.Json;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Reads actions from their JSON, whose keys may come in any order.</summary>
internal static class ActionReader
{
    private static readonly string[] TifNames = Enum.GetNames<Tif>();

    public static string Address(this JsonInput input) => input.Hex(40, 40);

    public static OrderKey OrderKey(this JsonInput input) => input.Kind == JsonValueKind.String ? new(0, input.Cloid()) : new(input.Unsigned(), null);

    public static ExchangeAction Read(JsonInput action) => action["type"].Text() switch
    {
        "order" => ReadPlacing(action),
        "cancel" => new CancelOrders(action["cancels"].Items(item => (item["a"].Unsigned32(), new OrderKey(item["o"].Unsigned(), null))), ByCloid: false, IsSet(action, "f")),
        "cancelByCloid" => new CancelOrders(action["cancels"].Items(item => (item["asset"].Unsigned32(), new OrderKey(0, item["cloid"].Cloid()))), ByCloid: true, IsSet(action, "f")),
        "modify" => new ModifyOrders([ReadModify(action)], IsBatch: false, IsSet(action, "a")),
        "batchModify" => new ModifyOrders(action["modifies"].Items(ReadModify), IsBatch: true, IsSet(action, "a")),
        "updateLeverage" => new UpdateLeverage(action["asset"].Unsigned32(), action["isCross"].Flag(), action["leverage"].Unsigned32()),
        "updateIsolatedMargin" => new UpdateIsolatedMargin(action["asset"].Unsigned32(), action["isBuy"].Flag(), action["ntli"].Signed()),
        "scheduleCancel" => new ScheduleCancel(action.Optional("time")?.Unsigned()),
        "twapOrder" => ReadTwap(action["twap"]),
        "twapCancel" => new CancelTwap(action["a"].Unsigned32(), action["t"].Unsigned()),
        "setReferrer" => new SetReferrer(action["code"].Text()),
        "noop" => new Noop(),
        "approveAgent" => new ApproveAgent(ChainId(action), Network(action), action["nonce"].Unsigned(), action["agentAddress"].Address(), action.Optional("agentName")?.Text() ?? ""),
        "approveBuilderFee" => new ApproveBuilderFee(ChainId(action), Network(action), action["nonce"].Unsigned(), action["builder"].Address(), action["maxFeeRate"].Text()),
        _ => throw new MalformedRequestException(),
    };

    private static string Cloid(this JsonInput input) => input.Hex(32, 32);

    private static bool IsSet(JsonInput action, string flag) => action.Optional(flag)?.Flag() ?? false;

    private static ulong ChainId(JsonInput action) => ulong.Parse(action["signatureChainId"].Hex(1, 16)[2..], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);

    private static string Network(JsonInput action) => action["hyperliquidChain"].OneOf("Mainnet", "Testnet");

    private static PlaceOrders ReadPlacing(JsonInput action)
    {
        var grouping = action["grouping"];
        var priority = grouping.Kind == JsonValueKind.Object ? grouping["p"].Unsigned() : (ulong?)null;
        return new(
            action["orders"].Items(ReadOrder),
            priority is null ? grouping.OneOf(PlaceOrders.Ungrouped, PlaceOrders.EntryWithExits, PlaceOrders.PositionExits) : PlaceOrders.Ungrouped,
            priority,
            action.Optional("builder") is { } builder ? new(builder["b"].Address(), builder["f"].Unsigned()) : null);
    }

    private static (OrderKey, OrderTerms) ReadModify(JsonInput modify) => (modify["oid"].OrderKey(), ReadOrder(modify["order"]));

    private static OrderTerms ReadOrder(JsonInput order)
    {
        var tif = order["t"].Optional("limit") is { } limit ? Enum.Parse<Tif>(limit["tif"].OneOf(TifNames)) : (Tif?)null;
        var trigger = order["t"].Optional("trigger") is { } terms ? new Trigger(terms["isMarket"].Flag(), terms["triggerPx"].Decimal(), terms["tpsl"].OneOf("tp", "sl") == "tp") : null;
        return tif.HasValue == (trigger is not null)
            ? throw new MalformedRequestException()
            : new(order["a"].Unsigned32(), order["b"].Flag(), order["p"].Decimal(), order["s"].Decimal(), order["r"].Flag(), tif, trigger, order.Optional("c")?.Cloid());
    }

    private static StartTwap ReadTwap(JsonInput twap) =>
        new(twap["a"].Unsigned32(), twap["b"].Flag(), twap["s"].Decimal(), twap["r"].Flag(), twap["m"].Unsigned32(), twap["t"].Flag());
}
