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
        var action = ProductionAction(line["action"]!) ?? new PackedAction(packed);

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
        Assert.NotEmpty(Lines);
        Assert.All(Lines.Select(line => line["action"]!), action =>
        {
            var hasEncoder = (string?)action["type"] is "order" or "cancel" or "cancelByCloid" or "noop";
            var hasExtras = Regex.IsMatch(action.ToJsonString(), "\"(trigger|builder|f)\":|\"grouping\":(?!\"na\")|FrontendMarket");
            Assert.Equal(hasEncoder && !hasExtras, ProductionAction(action) is not null);
        });
    }

    private static ExchangeAction? ProductionAction(JsonNode action) => ((string?)action["type"], action.AsObject().Count) switch
    {
        ("noop", 1) => new NoopAction(),
        ("cancel", 2) => new CancelAction([.. Items(action["cancels"]).Select(item => ((int)item["a"]!, (ulong)item["o"]!))]),
        ("cancelByCloid", 2) => new CancelByCloidAction([.. Items(action["cancels"]).Select(item => ((int)item["asset"]!, (string)item["cloid"]!))]),
        ("order", 3) when action["grouping"]!.ToString() == "na" && Items(action["orders"]).All(order => TypeOf(order) is not null) =>
            new OrderAction([.. Items(action["orders"]).Select(Entry)]),
        _ => null,
    };

    private static OrderEntry Entry(JsonNode order) => new(
        (int)order["a"]!,
        (bool)order["b"]! ? Side.Buy : Side.Sell,
        decimal.Parse((string)order["p"]!, CultureInfo.InvariantCulture),
        decimal.Parse((string)order["s"]!, CultureInfo.InvariantCulture),
        (bool)order["r"]!,
        TypeOf(order)!.Value,
        (string?)order["c"]);

    private static OrderType? TypeOf(JsonNode order) => (string?)order["t"]!["limit"]?["tif"] switch
    {
        "Gtc" => OrderType.Limit,
        "Alo" => OrderType.PostOnly,
        "Ioc" => OrderType.ImmediateOrCancel,
        _ => null,
    };

    private static IEnumerable<JsonNode> Items(JsonNode? array) => array!.AsArray().OfType<JsonNode>();

    private static byte[] Bytes(JsonNode? hex) => Convert.FromHexString(((string)hex!).Replace("0x", ""));

    /// <summary>An action that the venue does not send, given as its MessagePack.</summary>
    private sealed class PackedAction(byte[] packed) : ExchangeAction
    {
        public override void Write(ref MessagePackWriter writer) => writer.WriteRaw(packed);
    }
}
