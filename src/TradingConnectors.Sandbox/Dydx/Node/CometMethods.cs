using System.Text.Json.Nodes;
using Google.Protobuf;
using Grpc.Core;
using TradingConnectors.Dydx.Protos.AccountPlus;
using TradingConnectors.Dydx.Protos.Auth;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Dydx.Protos.FeeTiers;
using TradingConnectors.Dydx.Protos.Perpetuals;
using TradingConnectors.Dydx.Protos.Prices;
using TradingConnectors.Dydx.Protos.Transactions;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The CometBFT methods that trading needs. Bytes are base64, except for hashes in results and the data of a query.</summary>
internal sealed class CometMethods(ChainNode node, IndexerTables tables, ChainFaults faults)
{
    private const int UnknownRequest = 6;
    private const int InvalidRequest = 18;
    private const int KeyNotFound = 22;

    private readonly NodeQueries _queries = new(node, tables, faults);

    private Block Latest => faults.NodeView.Latest;

    /// <summary>The result, or null if there is no such method.</summary>
    public JsonObject? Call(string method, JsonInput call) => method switch
    {
        "status" => CometShapes.Status(Latest),
        "block" => LatestBlock(call.Optional("params")?.Optional("height")?.Text()),
        "abci_query" => new() { ["response"] = Query(call["params"]).With("height", Latest.Height.Text()) },
        "broadcast_tx_sync" => Broadcast(call["params"], isAwaited: true),
        "broadcast_tx_async" => Broadcast(call["params"], isAwaited: false),
        "tx" => Find(Convert.ToHexString(Convert.FromBase64String(call["params"]["hash"].Text()))),
        _ => null,
    };

    private static JsonObject QueryFailure(int code, string log) => new() { ["code"] = code, ["codespace"] = "sdk", ["log"] = log, ["value"] = null };

    private JsonObject LatestBlock(string? height) => height is null || height == Latest.Height.Text()
        ? CometShapes.Block(Latest)
        : throw new CometException($"height {Echo.Of(height)} is not available, lowest height is {Latest.Height}");

    private JsonObject Query(JsonInput parameters)
    {
        try
        {
            return Ask(parameters["path"].Text(), Convert.FromHexString(parameters.Optional("data")?.Text() ?? "")) is { } response
                ? new() { ["code"] = 0, ["codespace"] = "", ["log"] = "", ["value"] = response.ToByteString().ToBase64() }
                : QueryFailure(UnknownRequest, "unknown query path: unknown request");
        }
        catch (InvalidProtocolBufferException)
        {
            return QueryFailure(InvalidRequest, "invalid protobuf encoding: invalid request");
        }
        catch (RpcException refusal)
        {
            var log = $"rpc error: code = {refusal.StatusCode} desc = {refusal.Status.Detail}";
            return refusal.StatusCode == StatusCode.NotFound ? QueryFailure(KeyNotFound, $"{log}: key not found") : QueryFailure(InvalidRequest, $"{log}: invalid request");
        }
    }

    private IMessage? Ask(string path, byte[] data) => path switch
    {
        "/cosmos.auth.v1beta1.Query/Account" => _queries.Account(QueryAccountRequest.Parser.ParseFrom(data)),
        "/cosmos.base.tendermint.v1beta1.Service/GetLatestBlock" => _queries.LatestBlock(),
        "/cosmos.tx.v1beta1.Service/GetTx" => _queries.Find(GetTxRequest.Parser.ParseFrom(data)),
        "/cosmos.tx.v1beta1.Service/Simulate" => NodeQueries.Simulate(SimulateRequest.Parser.ParseFrom(data)),
        "/dydxprotocol.accountplus.Query/GetAuthenticators" => _queries.Authenticators(GetAuthenticatorsRequest.Parser.ParseFrom(data)),
        "/dydxprotocol.blocktime.Query/PreviousBlockInfo" => _queries.PreviousBlock(),
        "/dydxprotocol.clob.Query/EquityTierLimitConfiguration" => _queries.EquityTiers(),
        "/dydxprotocol.clob.Query/Leverage" => new QueryLeverageResponse(),
        "/dydxprotocol.clob.Query/StatefulOrder" => _queries.StatefulOrder(QueryStatefulOrderRequest.Parser.ParseFrom(data)),
        "/dydxprotocol.feetiers.Query/AllMarketFeeDiscountParams" => new QueryAllMarketFeeDiscountParamsResponse(),
        "/dydxprotocol.feetiers.Query/UserFeeTier" => _queries.FeeTier(QueryUserFeeTierRequest.Parser.ParseFrom(data)),
        "/dydxprotocol.feetiers.Query/UserStakingTier" => NodeQueries.StakingTier(QueryUserStakingTierRequest.Parser.ParseFrom(data)),
        "/dydxprotocol.perpetuals.Query/Perpetual" => _queries.Perpetual(QueryPerpetualRequest.Parser.ParseFrom(data)),
        "/dydxprotocol.prices.Query/MarketPrice" => _queries.MarketPrice(QueryMarketPriceRequest.Parser.ParseFrom(data)),
        _ => null,
    };

    private JsonObject Broadcast(JsonInput parameters, bool isAwaited)
    {
        var bytes = ByteString.FromBase64(parameters["tx"].Text());
        var error = node.Broadcast(bytes);
        return error is { IsFromMempool: true }
            ? throw new CometException(error.Log)
            : CometShapes.Verdict(isAwaited ? error : null, successLog: isAwaited ? "[]" : "").With("hash", TransactionIndex.HashOf(bytes.Span));
    }

    private JsonObject Find(string hash) =>
        faults.NodeView.FindTransaction(hash) is { } found ? CometShapes.Included(found, hash) : throw new CometException($"tx ({Echo.Of(hash)}) not found");
}
