using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.AccountPlus;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Dydx.Protos.Transactions;
using TradingConnectors.Sandbox.Dydx;
using Query = TradingConnectors.Dydx.Protos.Clob.Query;

namespace TradingConnectors.Sandbox.Tests;

public class DydxTransactionTests
{
    private static readonly DydxKey Stranger = DydxKey.FromPrivateKey($"{7:x64}", "the key");

    [Fact]
    public async Task A_signature_must_be_the_owners_for_this_chain_and_account_number()
    {
        await using var rig = await DydxRig.StartAsync();
        var key = DydxKey.FromPrivateKey(rig.Server.Dydx.Accounts[0].PrivateKey, "the key");
        var body = rig.Alice.Signer.Body(rig.Alice.Buy(1, 2900).Place());
        Task<TxResponse> Send(DydxKey signer, string chain, ulong number) => rig.Alice.BroadcastAsync(new TransactionSigner(signer, chain, number, null).Sign(body, 0).Bytes);

        var mainnet = await Send(key, "dydx-mainnet-1", 100);

        Assert.Equal("sdk 4", mainnet.Verdict());
        Assert.Equal("signature verification failed; please verify account number (100) and chain-id (localdydxprotocol): unauthorized", mainnet.RawLog);
        Assert.Equal("sdk 4", (await Send(key, "localdydxprotocol", 0)).Verdict());
        Assert.Equal("sdk 8", (await Send(Stranger, "localdydxprotocol", 100)).Verdict());
        (await Send(key, "localdydxprotocol", (await rig.Alice.AccountAsync()).AccountNumber)).AssertAdmitted();
    }

    [Fact]
    public async Task An_address_that_was_never_funded_has_no_account()
    {
        await using var rig = await DydxRig.StartAsync();
        var stranger = new DydxTrader(rig, Stranger, 0);

        Assert.Equal("sdk 9", (await stranger.SendAsync(stranger.Buy(1, 2900).Place())).Verdict());
        Assert.Equal(StatusCode.NotFound, (await Assert.ThrowsAsync<RpcException>(stranger.AccountAsync)).StatusCode);
    }

    [Fact]
    public async Task The_signature_covers_the_bytes_received_and_not_their_meaning()
    {
        await using var rig = await DydxRig.StartAsync();
        var key = DydxKey.FromPrivateKey(rig.Server.Dydx.Accounts[0].PrivateKey, "the key");
        var raw = TxRaw.Parser.ParseFrom(rig.Alice.Signer.Sign(rig.Alice.Signer.Body(rig.Alice.Buy(1, 2900).Place()), 0).Bytes);

        // A timeout height of zero, written out.
        raw.BodyBytes = ByteString.CopyFrom([.. raw.BodyBytes, 0x18, 0x00]);
        var signedOtherwise = await rig.Alice.BroadcastAsync(raw.ToByteString());
        var signature = new byte[64];
        key.Sign(SignDigest.Of(raw, "localdydxprotocol", 100), signature);
        raw.Signatures[0] = ByteString.CopyFrom(signature);

        Assert.Equal("sdk 4", signedOtherwise.Verdict());
        (await rig.Alice.BroadcastAsync(raw.ToByteString())).AssertAdmitted();
    }

    [Fact]
    public async Task The_mempool_counts_sequences_ahead_of_the_account_query_and_a_refusal_uses_none()
    {
        await using var rig = await DydxRig.StartAsync();
        var alice = rig.Alice;
        await alice.PlaceAsync(alice.Buy(1, 2900).LongTerm());
        Assert.Equal("clob 3007", (await alice.SendAsync(alice.Buy(1_000_000, 3000).LongTerm().Place())).Verdict());
        await alice.PlaceAsync(alice.Buy(1, 2900).LongTerm());

        alice.Sequence = (await alice.AccountAsync()).Sequence;
        var stale = await alice.SendAsync(alice.Buy(1, 2900).LongTerm().Place());
        await alice.PlaceAsync(alice.Buy(1, 2900));
        await rig.PassAsync();

        Assert.Equal(("sdk 32", "account sequence mismatch, expected 2, got 0: incorrect account sequence"), (stale.Verdict(), stale.RawLog));
        Assert.Equal(2UL, (await alice.AccountAsync()).Sequence);
    }

    [Fact]
    public async Task A_timestamp_nonce_is_near_block_time_unused_and_above_the_forgotten_ones()
    {
        await using var rig = await DydxRig.StartAsync();
        var (alice, now) = (rig.Alice, (ulong)rig.Inner.Now);
        async Task<string> Send(ulong nonce) => (await alice.BroadcastAsync(alice.Signer.Sign(alice.Signer.Body(alice.Buy(1, 2900).LongTerm().Place()), nonce).Bytes)).RawLog;

        Assert.Equal($"timestamp nonce {now + 30_001} not within valid time window: incorrect account sequence", await Send(now + 30_001));
        Assert.Contains("not within", await Send(now - 30_001));
        foreach (var step in Enumerable.Range(1, 20).Reverse())
        {
            Assert.Equal("[]", await Send(now + (10UL * (ulong)step)));
        }

        Assert.Equal($"timestamp nonce {now + 50} rejected: incorrect account sequence", await Send(now + 50));
        Assert.Contains("rejected", await Send(now + 9));
        Assert.Equal("[]", await Send(now + 11));
        Assert.Contains("rejected", await Send(now + 10));
        await rig.PassAsync();
        Assert.Equal(0UL, (await alice.AccountAsync()).Sequence);
    }

    [Fact]
    public async Task The_cache_remembers_refused_bytes_too_until_they_change()
    {
        await using var rig = await DydxRig.StartAsync();
        var alice = rig.Alice;
        var body = alice.Signer.Body(alice.Buy(1, 2900).LongTerm().Place());
        var early = alice.Signer.Sign(body, 1);
        Assert.Equal("sdk 32", (await alice.BroadcastAsync(early.Bytes)).Verdict());
        await alice.PlaceAsync(alice.Buy(1, 2900).LongTerm());

        var again = await alice.BroadcastAsync(early.Bytes);
        var overRpc = await rig.CallAsync("broadcast_tx_sync", new { tx = early.Bytes.ToBase64() });
        body.Memo = "again";

        Assert.Equal(("sdk 19", "", early.Hash), (again.Verdict(), again.RawLog, again.Txhash));
        Assert.Equal("""{"code":-32603,"message":"Internal error","data":"tx already exists in cache"}""", overRpc["error"].ToText());
        (await alice.BroadcastAsync(alice.Signer.Sign(body, 1).Bytes)).AssertAdmitted();
    }

    [Theory]
    [InlineData(true, 0, "sdk 30")]
    [InlineData(true, 1, "0")]
    [InlineData(false, 4, "sdk 18")]
    [InlineData(false, 5, "0")]
    public async Task The_timeout_height_must_allow_the_next_block_and_a_short_term_orders_whole_lifetime(bool isLongTerm, uint blocksAhead, string verdict)
    {
        await using var rig = await DydxRig.StartAsync();
        var order = rig.Alice.Buy(1, 2900);
        var body = rig.Alice.Signer.Body((isLongTerm ? order.LongTerm() : order).Place());
        body.TimeoutHeight = rig.Height + blocksAhead;

        Assert.Equal(verdict, (await rig.Alice.BroadcastAsync(rig.Alice.Signer.Sign(body, 0).Bytes)).Verdict());
    }

    [Fact]
    public async Task Only_stateful_orders_share_a_transaction_and_then_they_stand_or_fall_together()
    {
        await using var rig = await DydxRig.StartAsync();
        var alice = rig.Alice;
        var good = alice.Buy(1, 2900).LongTerm();

        Assert.Equal("sdk 18", (await alice.SendAsync(alice.Buy(1, 2900).Place(), alice.Buy(1, 2800).Place())).Verdict());
        Assert.Equal("sdk 18", (await alice.SendAsync(good.Place(), alice.Buy(1, 2800).Cancel())).Verdict());
        Assert.Equal("sdk 18", (await alice.SendAsync(good.Place(), new MsgRemoveAuthenticator { Sender = alice.Address })).Verdict());
        Assert.Equal("clob 3006", (await alice.SendAsync(good.Place(), alice.Buy(1, 2800).LongTerm().Cancel())).Verdict());
        (await alice.SendAsync(good.Place(), alice.Buy(2, 2800).LongTerm().Place())).AssertAdmitted();
        await rig.PassAsync();

        Assert.Equal(["1", "2"], (await alice.GetAsync("orders")).Each("size").Order());
    }

    [Fact]
    public async Task A_failure_in_a_block_uses_the_sequence_and_shows_only_in_the_transaction()
    {
        await using var rig = await DydxRig.StartAsync();
        var alice = rig.Alice;
        var bid = await alice.PlaceAsync(alice.Buy(1, 2900).LongTerm());
        await rig.PassAsync();
        var sent = await alice.SendAsync(alice.Buy(2, 2800).LongTerm().Place(), bid.Cancel());
        var shortTerm = await rig.Bob.SendAsync(rig.Bob.Sell(1, 2900).Place());
        Assert.Equal(StatusCode.NotFound, (await Assert.ThrowsAsync<RpcException>(() => alice.FindAsync(sent))).StatusCode);

        await rig.PassAsync();

        var found = await alice.FindAsync(sent);
        Assert.Equal(("clob 3010", rig.Height, sent.Txhash), (found.Verdict(), found.Height, found.Txhash));
        Assert.StartsWith("failed to execute message; message index: 1: Stateful order cancellation failed", found.RawLog);
        Assert.Equal(3010, (await rig.CallAsync("tx", new { hash = Convert.FromHexString(sent.Txhash) })).Number("result.tx_result.code"));
        Assert.Equal(2UL, (await alice.AccountAsync()).Sequence);
        Assert.Equal(["FILLED"], (await alice.GetAsync("orders")).Each("status"));
        await Assert.ThrowsAsync<RpcException>(() => alice.FindAsync(shortTerm));
    }

    [Fact]
    public async Task The_node_knows_a_stateful_order_and_its_fills_until_it_is_gone()
    {
        await using var rig = await DydxRig.StartAsync();
        async Task<QueryStatefulOrderResponse> Ask(Order order) =>
            await new Query.QueryClient(rig.Channel).StatefulOrderAsync(new() { OrderId = order.OrderId }, cancellationToken: Cancellation);
        var stop = await rig.Alice.PlaceAsync(rig.Alice.Buy(2, 3100).StopLoss(3050));
        await rig.Bob.PlaceAsync(rig.Bob.Sell(0.5m, 3100));
        await rig.SetPriceAsync(3050);
        await rig.PassAsync();

        Assert.Equal(new() { OrderPlacement = new() { Order = stop }, FillAmount = 500_000_000, Triggered = true }, await Ask(stop));
        await rig.Alice.CancelAsync(stop);
        await rig.PassAsync();
        Assert.Equal(StatusCode.NotFound, (await Assert.ThrowsAsync<RpcException>(() => Ask(stop))).StatusCode);
        Assert.Equal(StatusCode.InvalidArgument, (await Assert.ThrowsAsync<RpcException>(() => Ask(stop.Twap()))).StatusCode);
    }

    [Fact]
    public async Task A_malformed_envelope_gets_the_nodes_code()
    {
        await using var rig = await DydxRig.StartAsync();
        var alice = rig.Alice;
        async Task<string> Send(Action<TxBody>? changeBody = null, Action<TxRaw>? changeRaw = null)
        {
            var body = alice.Signer.Body(alice.Buy(1, 2900).Place());
            changeBody?.Invoke(body);
            var raw = TxRaw.Parser.ParseFrom(alice.Signer.Sign(body, 0).Bytes);
            changeRaw?.Invoke(raw);
            return (await alice.BroadcastAsync(raw.ToByteString())).Verdict();
        }

        Assert.Equal("0", await Send(body => body.Memo = new('m', 256)));
        Assert.Equal("sdk 12", await Send(body => body.Memo = new('m', 257)));
        Assert.Equal("sdk 21", await Send(body => body.Memo = new('m', 70_000)));
        Assert.Equal("sdk 18", await Send(body => body.Messages.Clear()));
        Assert.Equal("sdk 2", await Send(body => body.Messages[0].TypeUrl = "type.googleapis.com/dydxprotocol.clob.MsgPlaceOrder"));
        Assert.Equal("sdk 31", await Send(body => body.ExtensionOptions.Add(new Any { TypeUrl = "/other" })));
        Assert.Equal("subaccounts 201", await Send(body => body.Messages[0].Value = ByteString.Empty));
        Assert.Equal("sdk 15", await Send(changeRaw: raw => raw.Signatures.Clear()));
        Assert.Equal("sdk 4", await Send(changeRaw: raw => raw.Signatures.Add(raw.Signatures[0])));
        Assert.Equal("sdk 2", await Send(changeRaw: raw => raw.AuthInfoBytes = ByteString.Empty));
        Assert.Equal("sdk 2", (await alice.BroadcastAsync(ByteString.CopyFrom(0x12, 0x00, 0x0A, 0x00))).Verdict());
    }

    [Theory]
    [InlineData("0A040A021007", "sdk 2")] // A client id as a varint, where it is a fixed32.
    [InlineData("0A023007", "sdk 2")] // The same of a good-til time.
    [InlineData("0A03980601", "sdk 2")] // Field 99 of the order.
    [InlineData("884001", "0")] // Field 1025, which is not critical.
    public async Task A_field_that_is_unknown_or_of_another_wire_type_cannot_be_decoded(string addition, string verdict)
    {
        await using var rig = await DydxRig.StartAsync();
        var body = rig.Alice.Signer.Body(rig.Alice.Buy(1, 2900).Place());
        body.Messages[0].Value = ByteString.CopyFrom([.. body.Messages[0].Value, .. Convert.FromHexString(addition)]);

        Assert.Equal(verdict, (await rig.Alice.BroadcastAsync(rig.Alice.Signer.Sign(body, 0).Bytes)).Verdict());
    }

    [Fact]
    public async Task A_transaction_whose_envelope_repeats_a_field_is_found_in_its_block()
    {
        await using var rig = await DydxRig.StartAsync();
        var signed = rig.Alice.Signer.Sign(rig.Alice.Signer.Body(rig.Alice.Buy(1, 2900).LongTerm().Place()), 0).Bytes;

        var sent = await rig.Alice.BroadcastAsync(ByteString.CopyFrom([0x0A, 0x01, 0xFF, .. signed]));
        await rig.PassAsync();

        Assert.Equal(rig.Height, (await rig.Alice.FindAsync(sent)).Height);
    }

    [Fact]
    public async Task An_asynchronous_broadcast_hides_its_refusal_and_other_modes_are_errors()
    {
        await using var rig = await DydxRig.StartAsync();

        Assert.Equal("0", (await rig.Alice.BroadcastAsync(ByteString.CopyFrom(1, 2, 3), BroadcastMode.Async)).Verdict());
        await Assert.ThrowsAsync<RpcException>(() => rig.Alice.BroadcastAsync(ByteString.CopyFrom(1), BroadcastMode.Block));
    }

    [Theory]
    [InlineData(true, "clob 5001", "clob 10001")]
    [InlineData(false, "0", "0")]
    public async Task The_chains_limits_apply_unless_switched_off(bool limits, string thirdInBlock, string onSmallEquity)
    {
        await using var rig = await DydxRig.StartAsync(options => (options.RateLimits, options.Accounts[1]) = (limits, new() { Balance = 19 }));
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900).LongTerm());
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900).LongTerm());

        Assert.Equal(thirdInBlock, (await rig.Alice.SendAsync(rig.Alice.Buy(1, 2900).LongTerm().Place())).Verdict());
        Assert.Equal(onSmallEquity, (await rig.Bob.SendAsync(rig.Bob.Buy(0.001m, 2900).LongTerm().Place())).Verdict());
    }
}
