using System.Globalization;
using System.Text.Json.Nodes;
using Google.Protobuf;
using TradingConnectors.Dydx.Protos.Clob;

namespace TradingConnectors.Dydx.Tests;

/// <summary>Reads the messages of a transaction vector.</summary>
internal static class VectorMessages
{
    public static IMessage[] Of(JsonNode line) => [.. line["messages"]!.AsArray().Select(message => Read(message!))];

    public static ulong Number(JsonNode? node) => ulong.Parse(node!.ToString(), CultureInfo.InvariantCulture);

    private static IMessage Read(JsonNode message) => (string?)message["type_url"] switch
    {
        "/dydxprotocol.clob.MsgPlaceOrder" => new MsgPlaceOrder { Order = ReadOrder(message) },
        "/dydxprotocol.clob.MsgCancelOrder" => message["good_til_block"] is { } block
            ? new MsgCancelOrder { OrderId = ReadId(message), GoodTilBlock = (uint)block }
            : new MsgCancelOrder { OrderId = ReadId(message), GoodTilBlockTime = (uint)message["good_til_block_time"]! },
        "/dydxprotocol.clob.MsgBatchCancel" => new MsgBatchCancel
        {
            SubaccountId = ReadSubaccount(message),
            ShortTermCancels = { message["short_term_cancels"]!.AsArray().Select(batch => ReadBatch(batch!)) },
            GoodTilBlock = (uint)message["good_til_block"]!,
        },
        var other => throw new InvalidDataException($"The vector holds an unknown message, {other}."),
    };

    private static Order ReadOrder(JsonNode message)
    {
        var order = new Order
        {
            OrderId = ReadId(message),
            Side = (OrderSide)(int)message["side"]!,
            Quantums = Number(message["quantums"]),
            Subticks = Number(message["subticks"]),
            TimeInForce = (TimeInForce)(int)message["time_in_force"]!,
            ReduceOnly = (bool)message["reduce_only"]!,
            ClientMetadata = (uint)message["client_metadata"]!,
            ConditionType = (ConditionType)(int)message["condition_type"]!,
            ConditionalOrderTriggerSubticks = Number(message["conditional_order_trigger_subticks"]),
            TwapParameters = message["twap_parameters"] is { } twap ? TwapParameters.Parser.ParseJson(twap.ToJsonString()) : null,
            BuilderCodeParameters = message["builder_code_parameters"] is { } code ? BuilderCodeParameters.Parser.ParseJson(code.ToJsonString()) : null,
            OrderRouterAddress = (string?)message["order_router_address"] ?? "",
        };
        if (message["good_til_block"] is { } block)
        {
            order.GoodTilBlock = (uint)block;
        }
        else
        {
            order.GoodTilBlockTime = (uint)message["good_til_block_time"]!;
        }

        return order;
    }

    private static OrderBatch ReadBatch(JsonNode batch) => OrderBatch.Parser.ParseJson(batch.ToJsonString());

    private static OrderId ReadId(JsonNode message) => new()
    {
        SubaccountId = ReadSubaccount(message),
        ClientId = (uint)message["client_id"]!,
        OrderFlags = (uint)message["order_flags"]!,
        ClobPairId = (uint)message["clob_pair_id"]!,
    };

    private static SubaccountId ReadSubaccount(JsonNode message) =>
        new() { Owner = (string)message["owner"]!, Number = (uint)message["subaccount_number"]! };
}
