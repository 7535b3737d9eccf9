using System.Net;
using Google.Protobuf;
using Grpc.Core;
using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.AccountPlus;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Dydx.Protos.Transactions;
using TradingConnectors.Sandbox.Dydx;
using TradingConnectors.Testing;
using TradingConnectors.Transport;
using Auth = TradingConnectors.Dydx.Protos.Auth;

namespace TradingConnectors.Sandbox.Tests;

[Trait("Category", "Mutation")]
[Slow]
public class DydxMutationTests
{
    private static readonly Marshaller<byte[]> Bytes = new(bytes => bytes, bytes => bytes);

    public static TheoryData<int> Rounds => MutationRound.All;

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task A_transaction_that_is_mutated_before_or_after_signing_is_admitted_or_refused(int round)
    {
        await using var rig = await MutationTarget.StartAsync();
        var (alice, key) = (rig.Alice, DydxKey.FromPrivateKey(rig.Server.Dydx.Accounts[0].PrivateKey, "the key"));
        var resting = await alice.PlaceAsync(alice.Buy(1, 2000).LongTerm());

        await rig.WithstandAsync(round, 800, async mutator =>
        {
            var message = mutator.Pick(Messages(alice, resting, key));
            var raw = TxRaw.Parser.ParseFrom(alice.Signer.Sign(alice.Signer.Body(message), alice.Sequence).Bytes);
            var bytes = mutator.Pick(["whole", "signer", "body", "body", "body", "body"]) switch
            {
                "whole" => Mutate(raw.ToByteString()),
                "signer" => Sign(rig, key, new() { BodyBytes = raw.BodyBytes, AuthInfoBytes = Mutate(raw.AuthInfoBytes) }),
                _ => Sign(rig, key, new() { BodyBytes = Mutate(raw.BodyBytes), AuthInfoBytes = raw.AuthInfoBytes }),
            };

            var verdict = mutator.Seed % 2 == 0 ? await OverGrpcAsync(alice, bytes) : await OverCometAsync(rig, bytes);
            await KeepSequenceAsync(alice);
            return verdict;

            ByteString Mutate(ByteString valid) => ByteString.CopyFrom(mutator.Protobuf(valid.ToByteArray()));
        });
    }

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task A_mutated_call_to_the_node_is_answered_or_refused(int round)
    {
        await using var rig = await MutationTarget.StartAsync();
        var (alice, order) = (rig.Alice, rig.Alice.Buy(1, 2000).LongTerm());
        var hash = (await alice.SendAsync(order.Place())).Txhash;
        var transaction = alice.Signer.Sign(alice.Signer.Body(alice.Buy(1, 2000).Place()), 0).Bytes;
        (string Service, string Method, IMessage Request)[] calls =
        [
            ("cosmos.auth.v1beta1.Query", "Account", new Auth.QueryAccountRequest { Address = alice.Address }),
            ("cosmos.tx.v1beta1.Service", "GetTx", new GetTxRequest { Hash = hash }),
            ("cosmos.tx.v1beta1.Service", "Simulate", new SimulateRequest { TxBytes = transaction }),
            ("cosmos.tx.v1beta1.Service", "BroadcastTx", new BroadcastTxRequest { TxBytes = transaction, Mode = BroadcastMode.Sync }),
            ("dydxprotocol.accountplus.Query", "GetAuthenticators", new GetAuthenticatorsRequest { Account = alice.Address }),
            ("dydxprotocol.clob.Query", "StatefulOrder", new QueryStatefulOrderRequest { OrderId = order.OrderId }),
        ];
        (string Method, object Parameters)[] envelopes =
        [
            ("status", new { }),
            ("block", new { height = "1" }),
            ("tx", new { hash = Convert.ToBase64String(Convert.FromHexString(hash)) }),
            ("broadcast_tx_sync", new { tx = transaction.ToBase64() }),
            ("broadcast_tx_async", new { tx = transaction.ToBase64() }),
            ("abci_query", Query(calls[0].Service, calls[0].Method, calls[0].Request.ToByteArray())),
        ];

        await rig.WithstandAsync(round, 400, async mutator =>
        {
            var ((service, method, request), (name, parameters)) = (mutator.Pick(calls), mutator.Pick(envelopes));
            return (mutator.Seed % 3) switch
            {
                0 => await CallAsync(rig, service, method, request, mutator.Protobuf(request.ToByteArray())),
                1 => (await rig.CallAsync("abci_query", Query(service, method, mutator.Protobuf(request.ToByteArray())))).Number("result.response.code") == 0,
                _ => await rig.PostAsync("/", mutator.Json(Node(new { jsonrpc = "2.0", id = 1, method = name, @params = parameters }).ToText())) is (HttpStatusCode.OK, var body)
                    && JsonNode.Parse(body)!["result"] is not null,
            };
        });
    }

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task A_mutated_query_of_the_indexer_is_answered_or_refused(int round)
    {
        await using var rig = await MutationTarget.StartAsync();
        var order = await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2000).LongTerm());
        await rig.PassAsync();
        var (account, time) = ($"address={rig.Alice.Address}&subaccountNumber=0", "2026-01-06T00:00:00.000Z");
        string[] paths =
        [
            "height", "time", "perpetualMarkets?ticker=ETH-USD&limit=5", "orderbooks/perpetualMarket/ETH-USD",
            $"trades/perpetualMarket/ETH-USD?limit=5&page=1&createdBeforeOrAt={time}&createdBeforeOrAtHeight=9",
            $"candles/perpetualMarkets/ETH-USD?resolution=1MIN&limit=5&fromISO=2026-01-01T00:00:00.000Z&toISO={time}",
            $"historicalFunding/ETH-USD?limit=5&effectiveBeforeOrAt={time}&effectiveBeforeOrAtHeight=9",
            $"addresses/{rig.Alice.Address}", $"addresses/{rig.Alice.Address}/subaccountNumber/0", $"perpetualPositions?{account}&status=OPEN&limit=5", $"assetPositions?{account}",
            $"fills?{account}&market=ETH-USD&marketType=PERPETUAL&limit=5&page=1&createdBeforeOrAtHeight=9", $"fundingPayments?{account}&createdOnOrAfter={time}&showZeroPayments=true&page=1",
            $"orders?{account}&status=OPEN,FILLED&side=BUY&type=LIMIT&ticker=ETH-USD&goodTilBlockBeforeOrAt=9&returnLatestOrders=true",
            $"orders?{account}&goodTilBlockTimeAfter={time}&limit=5", $"orders/{order.Uuid()}",
        ];
        await Task.WhenAll(paths.Select(rig.GetAsync));

        await rig.WithstandAsync(round, 400, async mutator =>
            (await MutationTarget.JudgeAsync(rig.Inner.Http.GetAsync($"/v4/{mutator.Query(mutator.Pick(paths))}", Cancellation))).Status == HttpStatusCode.OK);
    }

    [Theory]
    [MemberData(nameof(Rounds))]
    public async Task A_mutated_request_on_the_socket_is_answered_and_the_connection_goes_on(int round)
    {
        await using var rig = await MutationTarget.StartAsync();
        (string Channel, string? Id)[] topics = [rig.Alice.Topic, ("v4_orderbook", "ETH-USD"), ("v4_trades", "ETH-USD"), ("v4_candles", "ETH-USD/1MIN"), ("v4_markets", null), ("v4_block_height", null)];
        using var socket = await rig.ConnectAsync(topics);
        Assert.DoesNotContain("error", socket.Greeting.Select(frame => frame.Text("type")));

        await rig.WithstandAsync(round, 400, async mutator =>
        {
            var (channel, id) = mutator.Pick(topics);
            await socket.Inner.SendBytesAsync(mutator.Json(Node(new { type = mutator.Pick(["subscribe", "unsubscribe"]), channel, id, batched = true }).ToText()));

            return Assert.Single(await socket.DrainAsync(), frame => frame.Text("type") is "subscribed" or "unsubscribed" or "error").Text("type") != "error";
        });
    }

    private static IMessage[] Messages(DydxTrader trader, Order resting, DydxKey key)
    {
        var quote = trader.Buy(0.1m, 2900);
        return
        [
            quote.Place(),
            trader.Buy(0.1m, 3100).Immediate().Place(),
            trader.Sell(0.1m, 2900).Immediate().Changed(order => order.ReduceOnly = true).Place(),
            trader.Buy(0.1m, 3100).Changed(order => order.BuilderCodeParameters = new() { BuilderAddress = trader.Address, FeePpm = 10 }).Place(),
            trader.Sell(0.1m, 3500).LongTerm().Place(),
            trader.Sell(0.1m, 2400).StopLoss(2500).Place(),
            trader.Buy(1, 3100).Twap().Changed(order => order.TwapParameters.PriceTolerance = 1000).Place(),
            quote.Cancel(),
            resting.Cancel(),
            new MsgBatchCancel { SubaccountId = quote.OrderId.SubaccountId, GoodTilBlock = quote.GoodTilBlock, ShortTermCancels = { new OrderBatch { ClobPairId = 1, ClientIds = { 1, 2 } } } },
            new MsgAddAuthenticator { Sender = trader.Address, AuthenticatorType = AuthenticatorRule.AllOf, Data = ByteString.CopyFrom(AuthenticatorRule.ForTrading(key.PublicKey)) },
            new MsgRemoveAuthenticator { Sender = trader.Address, Id = 1 },
        ];
    }

    private static ByteString Sign(DydxRig rig, DydxKey key, TxRaw transaction)
    {
        var signature = new byte[Secp256k1Key.SignatureLength];
        key.Sign(SignDigest.Of(transaction, rig.Server.Dydx.ChainId, accountNumber: 100), signature);
        transaction.Signatures.Add(ByteString.CopyFrom(signature));
        return transaction.ToByteString();
    }

    // Only the node knows whether a mutant used the sequence, and it says so when given a wrong one.
    private static async Task KeepSequenceAsync(DydxTrader trader)
    {
        var probe = trader.Signer.Sign(trader.Signer.Body(trader.Buy(1, 2000).LongTerm().Place()), sequence: 1_000_000);
        trader.Sequence = Verdict.Of(await trader.BroadcastAsync(probe.Bytes)).ExpectedSequence!.Value;
    }

    private static async Task<bool> OverGrpcAsync(DydxTrader trader, ByteString transaction) => (await trader.BroadcastAsync(transaction)).Code == 0;

    private static async Task<bool> OverCometAsync(DydxRig rig, ByteString transaction) =>
        (await rig.CallAsync("broadcast_tx_sync", new { tx = transaction.ToBase64() }))["result"]?.Number("code") == 0;

    private static object Query(string service, string method, byte[] data) => new { path = $"/{service}/{method}", data = Convert.ToHexString(data) };

    private static async Task<bool> CallAsync(DydxRig rig, string service, string method, IMessage valid, byte[] mutant)
    {
        try
        {
            await rig.Channel.CreateCallInvoker().AsyncUnaryCall(new Method<byte[], byte[]>(MethodType.Unary, service, method, Bytes, Bytes), null, default, mutant);
            return true;
        }
        catch (RpcException refusal)
        {
            // The server says this of any exception, its own parser's among them.
            if (refusal.Status.Detail.StartsWith("Exception was thrown", StringComparison.Ordinal))
            {
                Assert.Throws<InvalidProtocolBufferException>(() => valid.Descriptor.Parser.ParseFrom(mutant));
            }

            Assert.NotEqual(StatusCode.Unavailable, refusal.StatusCode);
            return false;
        }
    }
}
