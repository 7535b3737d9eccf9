using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The forms of CometBFT's results. A block shows its header, and none of its transactions or votes.</summary>
internal static class CometShapes
{
    private const int AddressLength = 20;

    private static readonly string[] HeaderHashes =
        ["last_commit_hash", "data_hash", "validators_hash", "next_validators_hash", "consensus_hash", "app_hash", "last_results_hash", "evidence_hash"];

    public static JsonObject Status(Block latest) => new()
    {
        ["node_info"] = new JsonObject { ["network"] = ChainNode.ChainId, ["version"] = "0.38.6", ["moniker"] = "sandbox", ["other"] = new JsonObject { ["tx_index"] = "on" } },
        ["sync_info"] = new JsonObject
        {
            ["latest_block_hash"] = Hash(latest, "block"),
            ["latest_block_height"] = latest.Height.Text(),
            ["latest_block_time"] = latest.Iso(),
            ["catching_up"] = false,
        },
    };

    public static JsonObject Block(Block block) => new()
    {
        ["block_id"] = new JsonObject { ["hash"] = Hash(block, "block"), ["parts"] = new JsonObject { ["total"] = 1, ["hash"] = Hash(block, "parts") } },
        ["block"] = new JsonObject
        {
            ["header"] = HeaderHashes.ToJsonObject(name => name, name => Hash(block, name))
                .With("version", new JsonObject { ["block"] = "11" })
                .With("chain_id", ChainNode.ChainId)
                .With("height", block.Height.Text())
                .With("time", block.Iso())
                .With("last_block_id", new JsonObject())
                .With("proposer_address", Hash(default, "proposer")[..(2 * AddressLength)]),
            ["data"] = new JsonObject { ["txs"] = new JsonArray() },
            ["last_commit"] = new JsonObject { ["block_id"] = new JsonObject() },
        },
    };

    public static JsonObject Verdict(NodeError? error, string successLog) =>
        new() { ["code"] = error?.Code ?? 0, ["data"] = "", ["log"] = error?.Log ?? successLog, ["codespace"] = error?.Codespace ?? "" };

    public static JsonObject Included(IncludedTransaction transaction, string hash) => new()
    {
        ["hash"] = hash,
        ["height"] = transaction.Block.Height.Text(),
        ["index"] = transaction.Index,
        ["tx_result"] = Verdict(transaction.Failure, successLog: "").With("gas_wanted", "0").With("gas_used", "0").With("events", new JsonArray()),
        ["tx"] = Convert.ToBase64String(transaction.Bytes),
    };

    private static string Hash(Block block, string part) => Convert.ToHexString(block.HashOf(part));
}
