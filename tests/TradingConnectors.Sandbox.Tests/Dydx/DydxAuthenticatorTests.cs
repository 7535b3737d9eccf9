using System.Text;
using Google.Protobuf;
using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.AccountPlus;
using TradingConnectors.Dydx.Protos.Clob;
using AccountPlus = TradingConnectors.Dydx.Protos.AccountPlus;

namespace TradingConnectors.Sandbox.Tests;

public class DydxAuthenticatorTests
{
    private static readonly DydxKey Delegate = DydxKey.FromPrivateKey($"{7:x64}", "the key");
    private static readonly DydxKey Other = DydxKey.FromPrivateKey($"{8:x64}", "the key");

    [Fact]
    public async Task A_configured_key_trades_with_the_owners_sequence_and_can_do_nothing_else()
    {
        await using var rig = await DydxRig.StartAsync(options => options.Accounts = [new() { ApiWallets = 1 }, new() { ApiWallets = 2 }]);
        var (bob, given) = (rig.Bob, rig.Server.Dydx.Accounts[1].PermissionedKeys[1]);
        var key = DydxKey.FromPrivateKey(given.PrivateKey, "the key");

        Assert.Equal(2UL, given.AuthenticatorId);
        Assert.Equal("dydxaccountplus 1", await SendAsync(bob, key, 0, bob.Buy(1, 2900).Place()));
        Assert.Equal("dydxaccountplus 104", await SendAsync(bob, key, 1, bob.Buy(1, 2900).Place()));
        Assert.Equal("dydxaccountplus 104", await SendAsync(bob, key, 2, new MsgRemoveAuthenticator { Sender = bob.Address, Id = 1 }));
        Assert.Equal("0", await SendAsync(bob, key, 2, bob.Buy(1, 2900).LongTerm().Place()));
        await rig.PassAsync();

        Assert.Equal((1UL, null), ((await bob.AccountAsync()).Sequence, (await bob.AccountAsync()).PubKey));
    }

    [Fact]
    public async Task An_authenticator_works_from_the_block_that_adds_it_to_the_one_that_removes_it()
    {
        await using var rig = await DydxRig.StartAsync();
        var alice = rig.Alice;
        (await alice.SendAsync(Add(alice, Signature(Delegate)))).AssertAdmitted();
        Assert.Equal("dydxaccountplus 1", await SendAsync(alice, Delegate, 0, alice.Buy(1, 2900).Place()));
        await rig.PassAsync();

        var listed = await new AccountPlus.Query.QueryClient(rig.Channel).GetAuthenticatorsAsync(new() { Account = alice.Address }, cancellationToken: Cancellation);
        Assert.Equal(new() { Id = 0, Type = "SignatureVerification", Config = Delegate.PublicKey }, Assert.Single(listed.AccountAuthenticators));
        Assert.Equal("dydxaccountplus 100", await SendAsync(alice, Other, 0, alice.Buy(1, 2900).Place()));
        Assert.Equal("0", await SendAsync(alice, Delegate, 0, alice.Buy(1, 2900).Place()));

        await alice.SendAsync(new MsgRemoveAuthenticator { Sender = alice.Address });
        await rig.PassAsync();
        Assert.Equal("dydxaccountplus 1", await SendAsync(alice, Delegate, 0, alice.Buy(1, 2900).Place()));
    }

    [Fact]
    public async Task Filters_confine_a_key_to_its_markets_and_subaccounts()
    {
        await using var rig = await DydxRig.StartAsync();
        var alice = rig.Alice;
        var eitherKey = Group("AnyOf", Signature(Delegate), Signature(Other));
        await alice.SendAsync(Add(alice, Group("AllOf", eitherKey, ("ClobPairIdFilter", "1,5"u8.ToArray()), ("SubaccountFilter", "0"u8.ToArray()))), Add(alice, eitherKey));
        await rig.PassAsync();
        var batch = new MsgBatchCancel { SubaccountId = new() { Owner = alice.Address }, GoodTilBlock = rig.Height + 1, ShortTermCancels = { new OrderBatch { ClientIds = { 1 } } } };

        Assert.Equal("0", await SendAsync(alice, Other, 0, alice.Buy(1, 2900).Place()));
        Assert.Equal("dydxaccountplus 104", await SendAsync(alice, Other, 0, batch));
        Assert.Equal("dydxaccountplus 104", await SendAsync(alice, Other, 0, alice.Buy(1, 2900).Changed(order => order.OrderId.SubaccountId.Number = 1).Place()));
        Assert.Equal("dydxaccountplus 105", await SendAsync(alice, DydxKey.FromPrivateKey($"{9:x64}", "the key"), 1, batch));
    }

    [Fact]
    public async Task A_rule_that_is_unsafe_or_malformed_fails_in_its_block_with_the_rest_of_its_transaction()
    {
        await using var rig = await DydxRig.StartAsync();
        var alice = rig.Alice;
        (string, byte[])[] rules =
        [
            Group("AnyOf", Signature(Delegate), ("SubaccountFilter", "0"u8.ToArray())),
            Group("AllOf", Signature(Delegate)),
            Group("AllOf", Signature(Delegate), ("ClobPairIdFilter", "one"u8.ToArray())),
            ("AllOf", "[1,{}]"u8.ToArray()),
            ("SignatureVerification", [1, 2]),
            ("Unheard", []),
        ];

        foreach (var rule in rules)
        {
            var sent = await alice.SendAsync(Add(alice, Signature(Delegate)), Add(alice, rule));
            await rig.PassAsync();
            Assert.Equal("undefined 1", (await alice.FindAsync(sent)).Verdict());
        }

        Assert.Equal("dydxaccountplus 1", await SendAsync(alice, Delegate, 0, alice.Buy(1, 2900).Place()));
    }

    [Fact]
    public async Task Only_orders_are_free()
    {
        await using var rig = await DydxRig.StartAsync();
        var free = new TransactionSigner(DydxKey.FromPrivateKey(rig.Server.Dydx.Accounts[0].PrivateKey, "the key"), "localdydxprotocol", 100, null);

        Assert.Equal("sdk 13", (await rig.Alice.BroadcastAsync(free.Sign(free.Body(Add(rig.Alice, Signature(Delegate))), 0).Bytes)).Verdict());
    }

    private static (string Type, byte[] Config) Signature(DydxKey key) => ("SignatureVerification", key.PublicKey.ToByteArray());

    private static (string Type, byte[] Config) Group(string type, params (string Type, byte[] Config)[] parts) =>
        (type, Encoding.UTF8.GetBytes(parts.ToJsonArray(part => Node(new { type = part.Type, config = part.Config })).ToText()));

    private static MsgAddAuthenticator Add(DydxTrader owner, (string Type, byte[] Config) rule) =>
        new() { Sender = owner.Address, AuthenticatorType = rule.Type, Data = ByteString.CopyFrom(rule.Config) };

    private static async Task<string> SendAsync(DydxTrader owner, DydxKey key, ulong authenticator, IMessage message)
    {
        var signer = owner.SignerWith(key, authenticator);
        return (await owner.BroadcastAsync(signer.Sign(signer.Body(message), owner.Sequence).Bytes)).Verdict();
    }
}
