using System.Text;
using TradingConnectors.Sandbox.Hyperliquid;
using TradingConnectors.Testing;

namespace TradingConnectors.Sandbox.Tests;

public class SignatureTests
{
    private const string Unknown = "User or API Wallet 0x";

    [Fact]
    [Trait("Category", "Vectors")]
    public void Every_vector_is_encoded_and_hashed_alike_and_only_those_for_testnet_recover_to_their_key()
    {
        var vectors = SharedData.Vectors("hyperliquid-signing.jsonl").Select(line => JsonNode.Parse(line)!).Where(vector => vector.Text("action.type") != "dummy").ToList();

        Assert.Contains(vectors, vector => vector.Text("network") == "testnet");
        Assert.All(vectors, vector =>
        {
            vector["signature"] = Node(new { r = vector["r"], s = vector["s"], v = vector["v"] });
            var envelope = Envelope.Read(JsonInput.TryParse(Encoding.UTF8.GetBytes(vector.ToJsonString()))!.Value);
            var encoded = ActionEncoder.Encode(envelope.Action);
            var address = vector.Text("address").ToLowerInvariant();

            Assert.Equal(vector.Text("msgpackHex"), Convert.ToHexStringLower(encoded));
            Assert.Equal(vector.Text("actionHash")[2..], Convert.ToHexStringLower(Digests.ActionHash(encoded, envelope.Nonce, envelope.Vault, envelope.ExpiresAfter)));
            Assert.Equal(vector.Text("network") == "testnet", envelope.Recover()!.Signer == address);
            Assert.Equal(address, SignerRecovery.Recover(Convert.FromHexString(vector.Text("eip712Digest")[2..]), envelope.Signature, (byte)(envelope.V - 27), natively: false));
        });
    }

    [Fact]
    [Trait("Category", "Vectors")]
    public void Prices_and_sizes_are_judged_as_the_rounding_vectors_say() =>
        Assert.All(SharedData.Vectors("hyperliquid-rounding.jsonl").Select(line => JsonNode.Parse(line)), vector =>
        {
            var rules = new TickRules((int)vector.Number("szDecimals"), vector.Text("market") == "spot");
            var value = vector.Number("value");
            var isValid = vector.Text("kind") == "price" ? rules.HasPriceDecimals(value) && rules.IsOnTick(value) : value > 0 && rules.IsSize(value);

            Assert.Equal((bool)vector!["valid"]!, isValid);
        });

    [Fact]
    public async Task An_unknown_key_is_named_in_the_refusal()
    {
        await using var rig = await Rig.StartAsync();

        AssertRefused($"User or API Wallet {rig.Stranger().Address} does not exist.", await rig.Stranger().NoopAsync());
    }

    [Fact]
    public async Task A_client_that_hashes_anything_but_the_exchanges_own_encoding_is_a_stranger()
    {
        await using var rig = await Rig.StartAsync();
        object[] actions =
        [
            new { type = "order", orders = new[] { Buy(1, 2900).With("p", "2900.0") }, grouping = "na" },
            new { type = "order", grouping = "na", orders = new[] { Buy(1, 2900) } },
            new { type = "order", orders = new[] { Buy(1, 2900).Named(Cloid[2..]) }, grouping = "na" },
            new { type = "cancel", cancels = new[] { new { a = 1, o = 1 } }, f = false },
        ];

        foreach (var action in actions)
        {
            AssertRefused(Unknown, await rig.Alice.ActAsync(action));
        }
    }

    [Fact]
    public async Task The_json_may_be_spelled_differently_from_what_was_hashed()
    {
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = new() { SubAccounts = 1 });
        var vault = rig.Server.Hyperliquid.Accounts[0].SubAccounts[0];
        var action = new { type = "order", orders = new[] { Buy(1, 2900).Named() }, grouping = "na" };
        var body = Enumerable.Range(0, 1000).Select(_ => rig.Alice.Sign(action, vault: vault)).First(signed => signed.Text("signature.r")[2] == '0');

        body["action"] = Node(new { grouping = "na", orders = new[] { Buy(1, 2900).With("p", "2900.00").Named("0x000000000000000000000000000000AB") }, type = "order" });
        body["vaultAddress"] = vault[2..].ToUpperInvariant();
        body["signature"]!["r"] = "0x" + body.Text("signature.r")[3..];

        Assert.Equal(Cloid, (await rig.SendAsync(body)).FirstStatus().Text("resting.cloid"));
    }

    [Theory]
    [InlineData("r", "\"0x0\"")]
    [InlineData("r", "\"0xffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff\"")]
    [InlineData("s", "\"0x0\"")]
    [InlineData("s", "\"0x8fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff\"")]
    [InlineData("v", "29")]
    public async Task Numbers_that_are_no_signature_recover_nobody(string part, string value)
    {
        await using var rig = await Rig.StartAsync();
        var body = rig.Alice.Sign(new { type = "noop" });
        body["signature"]![part] = JsonNode.Parse(value);

        AssertRefused("Unable to recover signer.", await rig.SendAsync(body));
    }

    [Fact]
    public async Task A_request_runs_once_however_often_it_is_sent()
    {
        await using var rig = await Rig.StartAsync();
        var body = rig.Alice.Sign(new { type = "order", orders = new[] { Buy(1, 2900) }, grouping = "na" });

        var answers = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => rig.SendAsync(body.DeepClone())));

        Assert.Equal(7, answers.Count(answer => answer.Text("response") == $"Invalid nonce: duplicate nonce {body["nonce"]}"));
        Assert.Single(await rig.Alice.OpenOrdersAsync());
    }

    [Fact]
    public async Task A_nonce_must_be_near_the_clock_and_above_the_lowest_of_the_hundred_highest()
    {
        await using var rig = await Rig.StartAsync();
        AssertRefused("Invalid nonce: nonce too low", await rig.Alice.NoopAsync(rig.Now - 172_800_000));
        AssertRefused("Invalid nonce: nonce too high", await rig.Alice.NoopAsync(rig.Now + 86_400_000));
        for (var step = 100; step > 0; step--)
        {
            AssertOk(await rig.Alice.NoopAsync(rig.Now + (2 * step)));
        }

        AssertRefused($"Invalid nonce: nonce too low {rig.Now + 1} < {rig.Now + 2}", await rig.Alice.NoopAsync(rig.Now + 1));
        AssertOk(await rig.Alice.NoopAsync(rig.Now + 3));
        AssertOk(await rig.Bob.NoopAsync(rig.Now + 1));
    }

    [Fact]
    public async Task An_expired_action_spends_its_nonce_and_five_requests()
    {
        await using var rig = await Rig.StartAsync();

        AssertRefused("Action already expired", await rig.Alice.ActAsync(new { type = "noop" }, rig.Now, expiresAfter: rig.Now - 1));
        AssertRefused("Invalid nonce: duplicate", await rig.Alice.NoopAsync(rig.Now));
        Assert.Equal(5, (await rig.Alice.InfoAsync("userRateLimit")).Number("nRequestsUsed"));
        AssertOk(await rig.Alice.ActAsync(new { type = "noop" }, rig.Now + 1, expiresAfter: rig.Now));
    }

    [Fact]
    public async Task An_api_wallet_trades_for_its_account_until_it_is_replaced_and_approves_nothing()
    {
        await using var rig = await Rig.StartAsync();
        var agent = rig.Stranger();
        AssertOk(await rig.Alice.ApproveAgentAsync(agent.Address));

        await agent.PlaceAsync(Buy(1, 2900));

        Assert.Single(await rig.Alice.OpenOrdersAsync());
        Assert.Empty(await agent.OpenOrdersAsync());
        Assert.Equal($$$"""{"role":"agent","data":{"user":"{{{rig.Alice.Address}}}"}}""", (await agent.InfoAsync("userRole")).ToText());
        AssertRefused("Must deposit before performing actions", await agent.ApproveAgentAsync(rig.Stranger(2).Address));
        AssertOk(await rig.Alice.ApproveAgentAsync(rig.Stranger(2).Address));
        AssertRefused(Unknown, await agent.NoopAsync());
    }

    [Fact]
    public async Task Named_api_wallets_are_limited_and_expire()
    {
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = new() { ApiWallets = 2 });
        AssertOk(await new Trader(rig, rig.Server.Hyperliquid.Accounts[0].ApiWallets[1].PrivateKey).NoopAsync());
        AssertRefused("Mainnet and testnet require different signature.", await rig.Alice.ApproveAgentAsync(rig.Stranger().Address, "bot", "Mainnet"));
        AssertRefused("Cannot use existing user address as agent.", await rig.Alice.ApproveAgentAsync(rig.Bob.Address));
        AssertOk(await rig.Alice.ApproveAgentAsync(rig.Stranger().Address, $"bot valid_until {rig.Now + 1000}"));

        AssertRefused("Too many extra agents", await rig.Alice.ApproveAgentAsync(rig.Stranger(2).Address, "fourth"));
        Assert.Equal(["sandbox1", "sandbox2", "bot"], (await rig.Alice.InfoAsync("extraAgents")).Each("name"));
        AssertOk(await rig.Stranger().NoopAsync());
        rig.Pass(2);
        AssertRefused(Unknown, await rig.Stranger().NoopAsync());
    }

    [Fact]
    public async Task Only_its_master_trades_a_sub_account_or_vault_and_with_one_set_of_nonces()
    {
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = new() { SubAccounts = 1, Vaults = 1 });
        var (sub, vault) = (rig.Server.Hyperliquid.Accounts[0].SubAccounts[0], rig.Server.Hyperliquid.Accounts[0].Vaults[0]);
        var action = new { type = "order", orders = new[] { Buy(1, 2900) }, grouping = "na" };

        await rig.Alice.ActAsync(action, rig.Now, sub);

        Assert.Single((await rig.InfoAsync(new { type = "openOrders", user = sub }))!.AsArray());
        Assert.Empty(await rig.Alice.OpenOrdersAsync());
        AssertRefused("Invalid nonce: duplicate", await rig.Alice.ActAsync(action, rig.Now, vault));
        AssertRefused($"Vault not registered: {vault}", await rig.Bob.ActAsync(action, vault: vault));
        Assert.Equal(rig.Alice.Address, (await rig.InfoAsync(new { type = "userRole", user = sub })).Text("data.master"));
        Assert.Equal("vault", (await rig.InfoAsync(new { type = "userRole", user = vault })).Text("role"));
        Assert.Equal([sub], (await rig.Alice.InfoAsync("subAccounts")).Each("subAccountUser"));
        Assert.Equal("missing", (await rig.Stranger().InfoAsync("userRole")).Text("role"));
    }
}
