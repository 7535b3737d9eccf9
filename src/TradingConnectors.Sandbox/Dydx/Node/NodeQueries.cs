using System.Globalization;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.AccountPlus;
using TradingConnectors.Dydx.Protos.Auth;
using TradingConnectors.Dydx.Protos.Blocks;
using TradingConnectors.Dydx.Protos.BlockTime;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Dydx.Protos.FeeTiers;
using TradingConnectors.Dydx.Protos.Perpetuals;
using TradingConnectors.Dydx.Protos.Prices;
using TradingConnectors.Dydx.Protos.Transactions;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A node's protobuf methods, which both of its endpoints offer. They see committed state, and refuse with <see cref="RpcException"/>.</summary>
internal sealed class NodeQueries(ChainNode node, IndexerTables tables, ChainFaults faults)
{
    /// <summary>Gas is not metered, so every simulation gives this much.</summary>
    private const ulong SimulatedGas = 100_000;

    /// <summary>The first byte of a big number on the chain, unless it is negative.</summary>
    private const byte NonNegative = 2;

    private const string OnlyFeeTier = "1";

    public static SimulateResponse Simulate(SimulateRequest request) => Transaction.TryDecode(request.TxBytes, out _, out var error)
        ? new() { GasInfo = new() { GasUsed = SimulatedGas } }
        : throw Refusal(StatusCode.Unknown, error.Log);

    /// <summary>Nobody stakes here.</summary>
    public static QueryUserStakingTierResponse StakingTier(QueryUserStakingTierRequest request) =>
        Addresses.IsValid(request.Address) ? new() { FeeTierName = OnlyFeeTier } : throw Refusal(StatusCode.InvalidArgument, "invalid bech32 address");

    /// <summary>An address needs no account to have a tier.</summary>
    public QueryUserFeeTierResponse FeeTier(QueryUserFeeTierRequest request) => Addresses.IsValid(request.User)
        ? new() { Tier = new() { Name = OnlyFeeTier, MakerFeePpm = node.Fees.MakerPpm, TakerFeePpm = node.Fees.TakerPpm } }
        : throw Refusal(StatusCode.InvalidArgument, "invalid bech32 address");

    public QueryAccountResponse Account(QueryAccountRequest request)
    {
        var account = FindAccount(request.Address) ?? throw Refusal(StatusCode.NotFound, $"account {request.Address} not found");
        var key = account.PublicKey is { } bytes ? Packing.Pack(new PubKey { Key = ByteString.CopyFrom(bytes) }) : null;
        return new() { Account = Packing.Pack(new BaseAccount { Address = account.Address, PubKey = key, AccountNumber = account.Number, Sequence = account.Guard.Sequence }) };
    }

    public GetAuthenticatorsResponse Authenticators(GetAuthenticatorsRequest request) => new()
    {
        AccountAuthenticators =
        {
            (FindAccount(request.Account)?.Authenticators ?? []).Select(each => new AccountAuthenticator { Id = each.Id, Type = each.Type, Config = ByteString.CopyFrom(each.Config) }),
        },
    };

    public GetLatestBlockResponse LatestBlock()
    {
        var latest = faults.NodeView.Latest;
        var header = new Header { ChainId = ChainNode.ChainId, Height = latest.Height, Time = Timestamp.FromDateTimeOffset(TimeOf(latest)) };
        return new() { BlockId = new() { Hash = ByteString.CopyFrom(latest.HashOf("block")) }, Block = new() { Header = header }, SdkBlock = new() { Header = header } };
    }

    public QueryPreviousBlockInfoResponse PreviousBlock()
    {
        var latest = faults.NodeView.Latest;
        return new() { Info = new() { Height = (uint)latest.Height, Timestamp = Timestamp.FromDateTimeOffset(TimeOf(latest)) } };
    }

    public QueryEquityTierLimitConfigurationResponse EquityTiers() =>
        new() { EquityTierLimitConfig = new() { StatefulOrderEquityTiers = { node.Limits.EquityTiers.Select(Write) } } };

    /// <summary>A market's order book, perpetual and oracle price all have the same id here.</summary>
    public QueryPerpetualResponse Perpetual(QueryPerpetualRequest request) =>
        new() { Perpetual = new() { Params = new() { Id = request.Id, Ticker = tables[FindMarket(request.Id).Spec.Id].Ticker, MarketId = request.Id } } };

    public QueryMarketPriceResponse MarketPrice(QueryMarketPriceRequest request)
    {
        var market = FindMarket(request.Id);
        return new() { MarketPrice = new() { Id = request.Id, Exponent = market.Spec.PriceExponent, Price = market.OraclePrice } };
    }

    public QueryStatefulOrderResponse StatefulOrder(QueryStatefulOrderRequest request)
    {
        var id = OrderCodec.Read(request.OrderId);
        if (id.Kind is not (Engine.OrderKind.LongTerm or Engine.OrderKind.Conditional))
        {
            throw Refusal(StatusCode.InvalidArgument, "the order id must be that of a long-term or conditional order");
        }

        var stored = faults.NodeView.FindOrder(id) ?? throw Refusal(StatusCode.NotFound, "not found");
        var isTriggered = id.Kind == Engine.OrderKind.Conditional && !stored.IsUntriggered;
        return new() { OrderPlacement = new() { Order = OrderCodec.Write(stored.Order) }, FillAmount = stored.Filled.Value, Triggered = isTriggered };
    }

    /// <summary>A refusal is a successful call with a code. The mempool's own have no log, and an asynchronous call hears of no other.</summary>
    public BroadcastTxResponse Broadcast(BroadcastTxRequest request)
    {
        if (request.Mode is not (BroadcastMode.Sync or BroadcastMode.Async))
        {
            throw Refusal(StatusCode.Unknown, "unsupported return type; supported types: sync, async");
        }

        var error = node.Broadcast(request.TxBytes);
        var response = (error, request.Mode) switch
        {
            ({ IsFromMempool: true }, _) => ResponseTo(error with { Log = "" }),
            (_, BroadcastMode.Async) => new(),
            (null, _) => new() { RawLog = "[]" },
            _ => ResponseTo(error),
        };
        response.Txhash = TransactionIndex.HashOf(request.TxBytes.Span);
        return new() { TxResponse = response };
    }

    public GetTxResponse Find(GetTxRequest request)
    {
        if (request.Hash == "")
        {
            throw Refusal(StatusCode.InvalidArgument, "tx hash cannot be empty");
        }

        var found = faults.NodeView.FindTransaction(request.Hash) ?? throw Refusal(StatusCode.NotFound, $"tx not found: {Echo.Of(request.Hash)}");
        var response = found.Failure is null ? new() : ResponseTo(found.Failure);
        response.Height = found.Block.Height;
        response.Txhash = request.Hash.ToUpperInvariant();
        response.Timestamp = TimeOf(found.Block).ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

        // Of a repeated field the envelope keeps the last, where a Tx would merge them all.
        return new() { Tx = Tx.Parser.ParseFrom(TxRaw.Parser.ParseFrom(found.Bytes).ToByteString()), TxResponse = response };
    }

    private static DateTimeOffset TimeOf(Block block) => DateTimeOffset.FromUnixTimeMilliseconds(block.Time);

    private static TxResponse ResponseTo(NodeError error) => new() { Codespace = error.Codespace, Code = error.Code, RawLog = error.Log };

    private static RpcException Refusal(StatusCode code, string detail) => new(new Status(code, detail));

    private static EquityTierLimit Write(Engine.EquityTier tier) => new()
    {
        UsdTncRequired = ByteString.CopyFrom([NonNegative, .. tier.NetCollateral.ToBigInteger().ToByteArray(isUnsigned: true, isBigEndian: true)]),
        Limit = uint.CreateSaturating(tier.Limit),
    };

    private Engine.MarketInfo FindMarket(uint id) =>
        faults.NodeView.GetMarkets().FirstOrDefault(market => market.Spec.Id.Value == id) ?? throw Refusal(StatusCode.NotFound, "not found");

    private ChainAccount? FindAccount(string address) =>
        Addresses.IsValid(address) ? faults.NodeView.FindAccount(address) : throw Refusal(StatusCode.InvalidArgument, "decoding bech32 failed");
}
