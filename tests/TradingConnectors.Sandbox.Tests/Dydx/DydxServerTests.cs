using System.Net;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.Auth;
using TradingConnectors.Dydx.Protos.Transactions;
using TradingConnectors.Sandbox.Dydx;

namespace TradingConnectors.Sandbox.Tests;

public class DydxServerTests
{
    [Fact]
    public async Task The_server_describes_its_four_endpoints_and_its_funded_wallets()
    {
        await using var rig = await DydxRig.StartAsync(options => options.Accounts = [new(), new(), new(), new(), new() { Balance = 5, SubAccounts = 1 }]);

        var (info, root) = (JsonNode.Parse(rig.Server.InfoJson)!["dydx"], $"127.0.0.1:{rig.Server.Url.Port}");

        Assert.Equal(("localdydxprotocol", $"http://127.0.0.1:{rig.Server.Dydx.GrpcUrl.Port}"), (info.Text("chainId"), info.Text("grpcUrl")));
        Assert.Equal(($"http://{root}", $"http://{root}", $"ws://{root}/v4/ws"), (info.Text("rpcUrl"), info.Text("indexerUrl"), info.Text("indexerWsUrl")));
        Assert.Equal(info.At("accounts").Each("address"), info.At("accounts").Each("mnemonic").Select(words => DydxKey.FromMnemonic(words, "the words").Address));
        Assert.Equal("1000000", (await rig.Trader(3).SubaccountAsync()).Text("equity"));
        Assert.Equal(["5", "5"], (await rig.GetAsync($"addresses/{rig.Trader(4).Address}"))["subaccounts"].Each("equity"));
    }

    [Fact]
    public void The_wallets_that_come_ready_are_those_that_derivation_gives() => Assert.All([0, 1, 2, 3], index => Assert.Equal(Wallet.Derive(index), Wallet.Of(index)));

    [Fact]
    public async Task The_known_markets_have_their_real_units_and_any_other_perpetual_gets_units_from_its_price()
    {
        await using var rig = await DydxRig.StartAsync(options =>
        {
            options.SimulatedMarket = true;
            options.Markets.Add(new() { TradingPair = "kPEPE-USD", Price = 0.004m, SizeDecimals = 0, MaxLeverage = 5 });
        });
        string[] fields = ["ticker", "clobPairId", "atomicResolution", "subticksPerTick", "tickSize", "stepSize", "initialMarginFraction", "oraclePrice"];

        var markets = (await rig.GetAsync("perpetualMarkets"))["markets"]!.AsObject().Select(market => string.Join(' ', fields.Select(market.Value.Text)));

        Assert.Equal(
            ["BTC-USD 0 -10 100000 1 0.0001 0.02 60000", "ETH-USD 1 -9 100000 0.1 0.001 0.02 3000", "SOL-USD 5 -7 1000000 0.01 0.1 0.05 150", "KPEPE-USD 1003 -3 1000000 0.000001 1000 0.2 0.004"],
            markets);
        Assert.StartsWith("A price of KPEPE-USD that dYdX's simulated market can quote is at most", Assert.Throws<ArgumentException>(() => rig.Server.SetPrice("kPEPE-USD", 1e8m)).Message);
        Assert.InRange((await rig.Inner.InfoAsync(new { type = "allMids" })).Number("kPEPE"), 0.0039m, 0.0041m);
    }

    [Fact]
    public async Task Setting_a_price_moves_both_venues_and_the_simulated_quotes_at_once()
    {
        await using var rig = await DydxRig.StartAsync(options => options.SimulatedMarket = true);
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));

        await rig.SetPriceAsync(2500);

        var book = await rig.GetAsync("orderbooks/perpetualMarket/ETH-USD");
        Assert.Equal((2499, 2501), (book.Number("bids.0.price"), book.Number("asks.0.price")));
        Assert.Equal("2500", (await rig.GetAsync("perpetualMarkets")).Text("markets.ETH-USD.oraclePrice"));
        Assert.Equal(2500, (await rig.Inner.InfoAsync(new { type = "allMids" })).Number("ETH"));
        Assert.Equal("2900", (await rig.Alice.FillsAsync()).Text("0.price"));
    }

    [Fact]
    public async Task The_same_seed_gives_the_same_trades()
    {
        static async Task<string> TradesOf(int seed)
        {
            await using var rig = await DydxRig.StartAsync(options => (options.SimulatedMarket, options.Seed) = (true, seed));
            await rig.PassAsync(10);
            return (await rig.GetAsync("trades/perpetualMarket/SOL-USD")).ToText();
        }

        Assert.Equal(await TradesOf(5), await TradesOf(5));
        Assert.NotEqual(await TradesOf(5), await TradesOf(6));
    }

    [Fact]
    public async Task Every_endpoint_shows_the_block_that_the_clock_has_made()
    {
        await using var rig = await DydxRig.StartAsync();

        await rig.PassAsync(3.5);

        var block = await rig.LatestBlockAsync();
        Assert.Equal(block.Block, block.SdkBlock);
        Assert.Equal((1003, rig.Clock.GetUtcNow().AddSeconds(-0.5)), (block.Block.Header.Height, block.Block.Header.Time.ToDateTimeOffset()));
        Assert.Equal("""{"height":"1003","time":"2026-01-05T00:30:03.000Z"}""", (await rig.GetAsync("height")).ToText());
        Assert.Equal("2026-01-05T00:30:03.500Z", (await rig.GetAsync("time")).Text("iso"));
        Assert.Equal("1003", (await rig.CallAsync("block", new { })).Text("result.block.header.height"));
    }

    [Fact]
    public async Task JSON_RPC_errors_come_with_status_200_and_the_callers_id()
    {
        await using var rig = await DydxRig.StartAsync();
        var stranger = new QueryAccountRequest { Address = DydxKey.FromPrivateKey($"{7:x64}", "the key").Address };
        async Task<decimal> QueryCode(string path, string data) => (await rig.CallAsync("abci_query", new { path, data })).Number("result.response.code");

        var missing = await rig.CallAsync("tx", new { hash = new byte[] { 0xAB } });

        Assert.Equal((123_456_789_012, "tx (AB) not found"), (missing.Number("id"), missing.Text("error.data")));
        Assert.Equal(-32601, (await rig.CallAsync("broadcast_tx_commit", new { })).Number("error.code"));
        Assert.Equal(-32602, (await rig.CallAsync("broadcast_tx_sync", new { tx = "*" })).Number("error.code"));
        Assert.Equal(-32602, (await rig.CallAsync("block", 5)).Number("error.code"));
        Assert.Equal(-32600, JsonNode.Parse((await rig.Inner.PostAsync("/", "[]")).Body).Number("error.code"));
        Assert.Equal(22, await QueryCode("/cosmos.auth.v1beta1.Query/Account", Convert.ToHexString(stranger.ToByteArray())));
        Assert.Equal(18, await QueryCode("/cosmos.auth.v1beta1.Query/Account", "0A7F"));
        Assert.Equal(6, await QueryCode("/store/bank/key", ""));
        Assert.Equal(HttpStatusCode.BadRequest, (await rig.Inner.PostAsync("/", new string('[', 17) + new string(']', 17))).Status);
    }

    [Fact]
    public async Task No_damaged_transaction_gets_anything_but_a_verdict()
    {
        await using var rig = await DydxRig.StartAsync();
        var (alice, random) = (rig.Alice, new Random(1));
        for (var attempt = 0; attempt < 600; attempt++)
        {
            var order = alice.Buy(5, 2900);
            var body = alice.Signer.Body(((IMessage[])[order.Place(), order.Twap().Place(), order.StopLoss(3100).Place(), order.Cancel()])[attempt % 4]);
            ByteString Damage(ByteString bytes)
            {
                var copy = bytes.ToByteArray();
                copy[random.Next(copy.Length)] = (byte)random.Next(256);
                return ByteString.CopyFrom(copy);
            }

            // Damage under the signature reaches the engine, and damage over it the envelope's checks.
            body.Messages[0].Value = Damage(body.Messages[0].Value);
            var signed = alice.Signer.Sign(body, (ulong)(rig.Inner.Now + attempt)).Bytes;
            Assert.Equal(64, (await alice.BroadcastAsync(attempt % 3 == 0 ? Damage(signed) : signed)).Txhash.Length);
            await rig.PassAsync(0.1);
        }

        Assert.NotEmpty((await alice.GetAsync("orders")).AsArray());
    }

    [Fact]
    public async Task The_largest_numbers_that_the_chain_allows_are_shown_exactly()
    {
        await using var rig = await DydxRig.StartAsync();
        var order = rig.Alice.Sell(1, 1).Changed(copy => (copy.Quantums, copy.Subticks) = (18_446_744_073_709_000_000, 18_446_744_073_709_500_000));

        await rig.Alice.PlaceAsync(order);
        await rig.Alice.PlaceAsync(order.Changed(copy => copy.OrderId.ClientId = uint.MaxValue));

        Assert.Equal("""[{"price":"18446744073709.5","size":"36893488147.418"}]""", (await rig.GetAsync("orderbooks/perpetualMarket/ETH-USD"))["asks"].ToText());
    }

    [Theory]
    [InlineData("0.000001", "9000")]
    [InlineData("1000000000", "0.000001")]
    [InlineData("1", "1000000000")]
    public async Task The_simulated_market_survives_the_widest_jump_of_a_price(string from, string to)
    {
        static decimal Price(string text) => decimal.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
        await using var rig = await DydxRig.StartAsync(options => (options.SimulatedMarket, options.Markets) = (true, [new() { TradingPair = "X-USD", Price = Price(from), SizeDecimals = 0 }]));
        await rig.PassAsync(10);

        rig.Server.SetPrice("X-USD", Price(to));
        await rig.PassAsync(3_600);

        Assert.InRange((await rig.GetAsync("perpetualMarkets")).Number("markets.X-USD.oraclePrice") / Price(to), 0.99m, 1.01m);
    }

    [Fact]
    public async Task A_full_mempool_takes_the_same_bytes_after_a_block_and_the_index_forgets_the_oldest()
    {
        await using var rig = await DydxRig.StartAsync();
        var alice = rig.Alice;
        var admitted = new List<TxResponse>();
        for (var block = 0; block < 3; block++)
        {
            var (bytes, response) = (ByteString.Empty, new TxResponse());
            while (response.Code == 0)
            {
                var body = alice.Signer.Body(alice.Buy(1, 2900).LongTerm().Place());
                body.NonCriticalExtensionOptions.Add(new Any { TypeUrl = "/padding", Value = ByteString.CopyFrom(new byte[64_000]) });
                bytes = alice.Signer.Sign(body, (ulong)admitted.Count).Bytes;
                response = await alice.BroadcastAsync(bytes);
                admitted.AddRange(response.Code == 0 ? [response] : []);
            }

            Assert.Equal(("sdk 20", ""), (response.Verdict(), response.RawLog));
            await rig.PassAsync();
            admitted.Add(await alice.BroadcastAsync(bytes));
            admitted[^1].AssertAdmitted();
        }

        await Assert.ThrowsAsync<RpcException>(() => alice.FindAsync(admitted[0]));
        Assert.Equal(rig.Height, (await alice.FindAsync(admitted[^2])).Height);
    }

    [Fact]
    public async Task A_busy_gRPC_port_is_named_and_a_bad_option_too()
    {
        await using var first = await SandboxServer.StartAsync();
        var port = first.Dydx.GrpcUrl.Port;
        static async Task<string> Refusal(SandboxOptions options) => (await Assert.ThrowsAnyAsync<SystemException>(() => SandboxServer.StartAsync(options, Cancellation))).Message;

        Assert.StartsWith($"Port {port} on 127.0.0.1 is already in use", await Refusal(new() { Dydx = { GrpcPort = port } }));
        Assert.StartsWith("SandboxOptions.Dydx.GrpcPort must differ from Port", await Refusal(new() { Port = port, Dydx = { GrpcPort = port } }));
        Assert.StartsWith("SandboxOptions.Dydx.TakerFeeRate must be from 0 to 0.1, with at most 6", await Refusal(new() { Dydx = { TakerFeeRate = 0.0000001m } }));
        Assert.StartsWith("SandboxOptions.Dydx must not be null", await Refusal(new() { Dydx = null! }));
    }
}
