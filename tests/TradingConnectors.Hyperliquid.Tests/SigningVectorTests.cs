using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MessagePack;
using TradingConnectors.Testing;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid.Tests;

[Trait("Category", "Vectors")]
public sealed class SigningVectorTests
{
    private static readonly JsonNode[] Lines = [.. SharedData.Vectors("hyperliquid-signing.jsonl").Select(line => JsonNode.Parse(line)!)];

    public static TheoryData<int> LineNumbers => [.. Enumerable.Range(1, Lines.Length)];

    [Theory]
    [MemberData(nameof(LineNumbers))]
    public void An_action_is_encoded_hashed_and_signed_as_other_clients_do(int lineNumber)
    {
        var line = Lines[lineNumber - 1];
        var packed = Bytes(line["msgpackHex"]);
        var key = Secp256k1Key.Parse((string?)line["privateKey"], "privateKey");
        var network = Enum.Parse<HyperliquidNetwork>((string)line["network"]!, ignoreCase: true);
        var (nonce, vault, expiresAfter) = ((long)line["nonce"]!, (string?)line["vaultAddress"], (long?)line["expiresAfter"]);
        var action = ProductionAction(line["action"]!) ?? new ForeignAction(line["action"]!);

        var (hash, digest, portable) = (new byte[32], new byte[32], new byte[64]);
        ActionHash.Compute(packed, nonce, vault is null ? [] : Bytes(vault), expiresAfter, hash);
        AgentDigest.Compute(hash, network, digest);
        var portableV = 27 + key.SignPortably(digest, portable);
        var body = JsonNode.Parse(new ActionSigner(key, network, vault).Sign(action, nonce, expiresAfter))!;

        Assert.Equal((string?)line["address"], key.EthereumAddress, ignoreCase: true);
        Assert.Equal(Bytes(line["actionHash"]), hash);
        Assert.Equal(Bytes(line["eip712Digest"]), digest);
        Assert.All(["action", "nonce", "vaultAddress", "expiresAfter"], name => Assert.Equal(line[name]?.ToJsonString(), body[name]?.ToJsonString()));
        Assert.All(["r", "s", "v"], name => Assert.Equal(line[name]!.ToJsonString(), body["signature"]![name]!.ToJsonString()));
        Assert.Equal([.. Bytes(line["r"]), .. Bytes(line["s"])], portable);
        Assert.Equal((int)line["v"]!, portableV);
    }

    [Fact]
    public void Only_lines_with_a_feature_that_the_venue_lacks_bypass_its_encoders()
    {
        const string Lacking = """
            "type":"(dummy|modify)"|"builder":|"a":true|"grouping":(?!"na"|"normalTpsl")
            """;

        Assert.NotEmpty(Lines);
        Assert.All(Lines.Select(line => line["action"]!), action => Assert.Equal(Regex.IsMatch(action.ToJsonString(), Lacking), ProductionAction(action) is null));
    }

    private static ExchangeAction? ProductionAction(JsonNode action) => ((string?)action["type"], action.AsObject().Count) switch
    {
        ("noop", 1) => new NoopAction(),
        ("cancel", var keys) => new CancelAction([.. Items(action["cancels"]).Select(item => ((int)item["a"]!, (ulong)item["o"]!))], isFast: keys == 3),
        ("cancelByCloid", var keys) => new CancelByCloidAction([.. Items(action["cancels"]).Select(item => ((int)item["asset"]!, (string)item["cloid"]!))], isFast: keys == 3),
        ("order", 3) when action["grouping"]!.ToString() is ("na" or "normalTpsl") and var grouping =>
            new OrderAction([.. Items(action["orders"]).Select(Entry)], grouping != "na"),
        ("batchModify", 2) => new BatchModifyAction([.. Items(action["modifies"]).Select(item => (Target(item["oid"]!.AsValue()), Entry(item["order"]!)))]),
        ("updateLeverage", 4) => new LeverageAction((int)action["asset"]!, (bool)action["isCross"]!, (int)action["leverage"]!),
        ("updateIsolatedMargin", 4) => new IsolatedMarginAction((int)action["asset"]!, (long)action["ntli"]!),
        ("scheduleCancel", _) => new ScheduleCancelAction((long?)action["time"]),
        ("twapOrder", 2) when action["twap"] is { } twap =>
            new TwapOrderAction((int)twap["a"]!, SideOf(twap), Number(twap["s"]), (bool)twap["r"]!, (int)twap["m"]!, (bool)twap["t"]!),
        ("twapCancel", 3) => new TwapCancelAction((int)action["a"]!, (ulong)action["t"]!),
        _ => null,
    };

    private static OrderTarget Target(JsonValue id) => id.TryGetValue(out ulong oid) ? new(oid, null) : new(null, (string?)id);

    private static OrderEntry Entry(JsonNode order) =>
        new((int)order["a"]!, SideOf(order), Number(order["p"]), Number(order["s"]), (bool)order["r"]!, TypeOf(order["t"]!), (string?)order["c"])
        {
            Trigger = order["t"]!["trigger"] is { } trigger
                ? new OrderTrigger { Kind = (string?)trigger["tpsl"] == "tp" ? TriggerKind.TakeProfit : TriggerKind.StopLoss, Price = Number(trigger["triggerPx"]) }
                : null,
        };

    private static OrderType TypeOf(JsonNode type) => ((string?)type["limit"]?["tif"], (bool?)type["trigger"]?["isMarket"]) switch
    {
        ("Alo", _) => OrderType.PostOnly,
        ("Ioc", _) => OrderType.ImmediateOrCancel,
        (_, true) => OrderType.Market,
        _ => OrderType.Limit,
    };

    private static Side SideOf(JsonNode order) => (bool)order["b"]! ? Side.Buy : Side.Sell;

    private static decimal Number(JsonNode? text) => decimal.Parse((string)text!, CultureInfo.InvariantCulture);

    private static IEnumerable<JsonNode> Items(JsonNode? array) => array!.AsArray().OfType<JsonNode>();

    private static byte[] Bytes(JsonNode? hex) => Convert.FromHexString(((string)hex!).Replace("0x", ""));

    /// <summary>An action in a form that the venue does not send. The orders inside it still go through the venue's encoder.</summary>
    private sealed class ForeignAction(JsonNode action) : ExchangeAction
    {
        public override void Write(ref MessagePackWriter writer) => Write(ref writer, action);

        private static void Write(ref MessagePackWriter writer, JsonNode node)
        {
            switch (node)
            {
                case JsonObject order when order.ContainsKey("t"):
                    Entry(order).Write(ref writer);
                    break;
                case JsonObject map:
                    writer.WriteMapHeader(map.Count);
                    foreach (var (key, value) in map)
                    {
                        writer.Write(key);
                        Write(ref writer, value!);
                    }

                    break;
                case JsonArray items:
                    writer.WriteArrayHeader(items.Count);
                    foreach (var item in items)
                    {
                        Write(ref writer, item!);
                    }

                    break;
                case JsonValue value when value.TryGetValue(out ulong number):
                    writer.Write(number);
                    break;
                default:
                    writer.WriteRaw(MessagePackSerializer.ConvertFromJson(node.ToJsonString()));
                    break;
            }
        }
    }
}
