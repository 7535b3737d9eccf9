using MessagePack;
using TradingConnectors.Sandbox.Hyperliquid;
using TradingConnectors.Transport;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>A client with one key. Like the real ones, it hashes an action just as it was written.</summary>
internal sealed class Trader(Rig rig, string privateKey)
{
    private readonly Secp256k1Key _key = Secp256k1Key.Parse(privateKey, nameof(privateKey));

    public string Address => _key.EthereumAddress;

    public JsonObject Sign(object action, long? nonce = null, string? vault = null, long? expiresAfter = null)
    {
        var node = Node(action);
        nonce ??= rig.NextNonce();
        var hash = Digests.ActionHash(MessagePackSerializer.ConvertFromJson(node.ToJsonString()), (ulong)nonce, vault, (ulong?)expiresAfter);
        return Node(new { action = node, nonce, signature = Signature(Digests.OfAgent(hash)), vaultAddress = vault, expiresAfter });
    }

    public Task<JsonNode> ActAsync(object action, long? nonce = null, string? vault = null, long? expiresAfter = null) =>
        rig.SendAsync(Sign(action, nonce, vault, expiresAfter));

    public Task<JsonNode> NoopAsync(long? nonce = null) => ActAsync(new { type = "noop" }, nonce);

    public async Task<JsonArray> PlaceAllAsync(IEnumerable<JsonObject> orders, string grouping = "na") =>
        (await ActAsync(new { type = "order", orders, grouping })).At("response.data.statuses")!.AsArray();

    public async Task<JsonNode> PlaceAsync(JsonObject order) => (await PlaceAllAsync([order])).Single()!;

    public async Task<JsonNode> CancelAsync(long oid, int asset = Eth) => (await ActAsync(new { type = "cancel", cancels = new[] { new { a = asset, o = oid } } })).FirstStatus();

    public Task<JsonNode> SetLeverageAsync(int leverage, bool isCross, int asset = Eth) => ActAsync(new { type = "updateLeverage", asset, isCross, leverage });

    public Task<JsonNode> ApproveAgentAsync(string agentAddress, string agentName = "", string network = "Testnet")
    {
        var nonce = (ulong)rig.NextNonce();
        var action = new { type = "approveAgent", signatureChainId = "0x66eee", hyperliquidChain = network, agentAddress, agentName, nonce };
        return rig.SendAsync(Node(new { action, nonce, signature = Signature(Digests.Of(new ApproveAgent(0x66eee, network, nonce, agentAddress, agentName))) }));
    }

    public Task<JsonNode> ApproveBuilderAsync(string builder, string maxFeeRate)
    {
        var nonce = (ulong)rig.NextNonce();
        var action = new { type = "approveBuilderFee", signatureChainId = "0x1", hyperliquidChain = "Testnet", maxFeeRate, builder, nonce };
        return rig.SendAsync(Node(new { action, nonce, signature = Signature(Digests.Of(new ApproveBuilderFee(1, "Testnet", nonce, builder, maxFeeRate))) }));
    }

    public Task<JsonNode?> InfoAsync(string type, object? arguments = null) => rig.InfoAsync(Node(arguments ?? new { }).With("type", type).With("user", Address));

    public async Task<string> StatusAsync(object oid) => (await InfoAsync("orderStatus", new { oid })).Text("order.status");

    public async Task<JsonArray> OpenOrdersAsync() => (await InfoAsync("frontendOpenOrders"))!.AsArray();

    public async Task<JsonArray> FillsAsync() => (await InfoAsync("userFills"))!.AsArray();

    public async Task<JsonNode?> PositionAsync(string dex = "") =>
        (await InfoAsync("clearinghouseState", new { dex })).At("assetPositions")!.AsArray().SingleOrDefault()?["position"];

    public object Signature(byte[] digest)
    {
        var bytes = new byte[Secp256k1Key.SignatureLength];
        var recoveryId = _key.Sign(digest, bytes);
        return new { r = "0x" + Convert.ToHexStringLower(bytes, 0, 32), s = "0x" + Convert.ToHexStringLower(bytes, 32, 32), v = 27 + recoveryId };
    }
}
