using System.Text.Json.Nodes;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using TradingConnectors.Dydx.Protos.Transactions;
using TradingConnectors.Sandbox.Dydx;
using TradingConnectors.Testing;
using static TradingConnectors.Dydx.Tests.VectorMessages;

namespace TradingConnectors.Dydx.Tests;

[Trait("Category", "Vectors")]
public sealed class TransactionVectorTests
{
    public static TheoryData<string> Lines => [.. SharedData.Vectors("dydx-transactions.jsonl").Distinct()];

    [Theory]
    [MemberData(nameof(Lines))]
    public void A_transaction_is_built_accepted_or_rejected_as_the_official_client_and_a_node_would(string json)
    {
        var line = JsonNode.Parse(json)!;
        var use = (string?)line["use"];
        var bytes = Convert.FromHexString((string)line["expected"]!["tx_raw"]!);

        Assert.Equal(use != "reject", IsAuthentic(TxRaw.Parser.ParseFrom(bytes), line));
        if (use == "build")
        {
            AssertBuilds(line);
        }
        else if (use == "accept")
        {
            var decoded = Tx.Parser.ParseFrom(bytes).Body.Messages.Zip(Of(line), (packed, like) => like.Descriptor.Parser.ParseFrom(packed.Value));
            Assert.Equal(Of(line), decoded);
        }
    }

    private static void AssertBuilds(JsonNode line)
    {
        var expected = line["expected"]!;
        var key = DydxKey.FromMnemonic((string)line["mnemonic"]!, "Mnemonic");
        var authenticator = line["authenticators"]!.AsArray().Select(id => (ulong?)Number(id)).Distinct().SingleOrDefault();
        var signer = new TransactionSigner(key, (string)line["chain_id"]!, Number(line["account_number"]), authenticator)
        {
            Fee = new Fee { GasLimit = Number(line["gas_limit"]) },
        };
        var body = signer.Body(Of(line));
        body.Memo = (string)line["memo"]!;
        body.TimeoutHeight = Number(line["timeout_height"]);
        if ((string?)line["envelope"] == "official" && authenticator is null)
        {
            // The official client writes an empty list where a standard encoder writes nothing.
            body.NonCriticalExtensionOptions.Add(new Any { TypeUrl = "/dydxprotocol.accountplus.TxExtension", Value = ByteString.CopyFrom(0x0A, 0x00) });
        }

        var signed = signer.Sign(body, Number(line["sequence"]));

        Assert.Equal((string?)expected["address"], key.Address);
        Assert.Equal((string?)expected["public_key"], Hex(key.PublicKey));
        Assert.Equal(key.PublicKey, DydxKey.FromPrivateKey((string)expected["private_key"]!, "PrivateKey").PublicKey);
        Assert.Equal(expected["message_bytes"]!.AsArray().Select(hex => (string?)hex), body.Messages.Select(message => Hex(message.Value)));
        Assert.Equal((string?)expected["tx_raw"], Hex(signed.Bytes));
        Assert.Equal((string?)expected["tx_hash"], signed.Hash);
    }

    private static bool IsAuthentic(TxRaw transaction, JsonNode line)
    {
        var publicKey = AuthInfo.Parser.ParseFrom(transaction.AuthInfoBytes).SignerInfos.Single().PublicKey.Unpack<PubKey>().Key;
        var maySign = line["authenticators"]!.AsArray().Count > 0 || DydxAddress.Of(publicKey.Span) == (string?)line["messages"]![0]!["owner"];
        var digest = SignDigest.Of(transaction, (string)line["chain_id"]!, Number(line["account_number"]));
        return maySign && SignDigest.IsSignedBy(digest, transaction.Signatures.Single(), publicKey);
    }

    private static string Hex(ByteString bytes) => Convert.ToHexStringLower(bytes.Span);
}
