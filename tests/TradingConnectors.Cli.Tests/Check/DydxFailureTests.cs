using System.Text.RegularExpressions;
using TradingConnectors.Dydx;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using Reply = TradingConnectors.Cli.Tests.RewritingProxy.Reply;

namespace TradingConnectors.Cli.Tests;

public sealed class DydxFailureTests
{
    [Theory]
    [Slow]
    [InlineData("PreviousBlockInfo", 503, "", "node", "Try another node")]
    [InlineData("/v4/height", 503, "", "indexer", "HTTP 503")]
    [InlineData("/v4/time", 200, """{"iso":"2020-01-01T00:00:00Z"}""", "clock", "ahead of the exchange's")]
    [InlineData("subaccountNumber=0 ", 200, """[{"status":"PARKED"}]""", "history", "\"PARKED\"")]
    public async Task An_answer_fails_its_check(string request, int status, string answer, string check, string words)
    {
        await using var rig = await CheckRig.StartAsync("dydx");
        rig.Proxy.Answer(request, status, answer);

        (await rig.RunAsync()).AssertFailed(check, words);
    }

    [Theory]
    [InlineData("GetLatestBlock", "localdydxprotocol", "otherdydxprotocol", "node", "fail", "is on the chain \"otherdydxprotocol\"")]
    [InlineData("perpetualMarkets", "\"ACTIVE\"", "\"CANCEL_ONLY\"", "market", "fail", "\"CANCEL_ONLY\"")]
    [InlineData("perpetualMarkets", "(\"SOL-USD\",\"status\":)\"ACTIVE\"", "$1\"DORMANT\"", "market", "warn", "\"SOL-USD\"")]
    [InlineData("perpetualMarkets", "\"CROSS\"", "\"ISOLATED\"", "market", "warn", "a subaccount of its own")]
    [InlineData("perpetualMarkets", "\"clobPairId\":\"1\"", "\"clobPairId\":\"one\"", "replies", "fail", "could not read")]
    [InlineData("/v4/addresses", "\"subaccounts\":\\[", """$0{"subaccountNumber":128,"openPerpetualPositions":{"X-USD":{}}},""", "account-mode", "warn", "such as 128")]
    public async Task A_changed_answer_decides_its_check(string request, string pattern, string replacement, string check, string result, string words)
    {
        await using var rig = await CheckRig.StartAsync("dydx");
        rig.Proxy.Rewrite(request, answer => Regex.Replace(answer, pattern, replacement));

        (await rig.RunAsync()).AssertResult(check, result, words);
    }

    [Fact]
    public async Task An_address_that_the_chain_does_not_know_fails()
    {
        await using var rig = await CheckRig.StartAsync("dydx");
        rig.Proxy.Handle("Query/Account", (_, _) => Task.FromResult(new Reply(200, "") { Headers = { ["grpc-status"] = "5" } }));

        var output = await rig.RunAsync();

        output.AssertFailed("key", "Deposit first");
        output.AssertFailed("connect", "has no account");
    }

    [Fact]
    public async Task A_geo_block_fails_the_account_and_the_start()
    {
        await using var rig = await CheckRig.StartAsync("dydx");
        rig.Sandbox.Dydx.SetGeoBlocked(true);
        rig.Host = rig.Host with { StartTimeout = CheckRig.Brief };

        var output = await rig.RunAsync();

        output.AssertFailed("account-mode", "does not serve every country");
        output.AssertFailed("connect", "");
    }

    [Fact]
    public async Task An_indexer_allowance_that_is_nearly_spent_fails()
    {
        await using var rig = await CheckRig.StartAsync("dydx");
        rig.Proxy.Handle("/v4/height", async (_, forward) => await forward() with { Headers = new() { ["RateLimit-Limit"] = "100", ["RateLimit-Remaining"] = "3" } });

        (await rig.RunAsync()).AssertFailed("allowance", "3 of its 100 requests");
    }

    [Fact]
    public async Task An_account_below_the_lowest_equity_tier_fails()
    {
        await using var rig = await CheckRig.StartAsync("dydx", new SandboxAccount { Balance = 5 });

        (await rig.RunAsync()).AssertFailed("order-limit", "0 of the 0 open orders");
    }

    [Fact]
    public async Task A_node_that_trails_fails()
    {
        await using var rig = await CheckRig.StartAsync("dydx");
        rig.Sandbox.Dydx.SetNodeLag(200);

        (await rig.RunAsync()).AssertFailed("node-lag", "blocks behind the indexer");
    }

    [Fact]
    public async Task An_indexer_that_trails_fails()
    {
        await using var rig = await CheckRig.StartAsync("dydx");
        rig.Proxy.Answer("/v4/height", 200, $$"""{"height":"900","time":"{{DateTimeOffset.UtcNow.AddSeconds(-32):O}}"}""");
        rig.Host = rig.Host with { StartTimeout = CheckRig.Brief, FeedTimeout = CheckRig.Brief };

        (await rig.RunAsync()).AssertFailed("indexer-lag", "behind the node");
    }

    [Theory]
    [InlineData(0, 0, "pass", "cannot withdraw")]
    [InlineData(1, 0, "fail", "is for another key")]
    [InlineData(0, 9, "fail", "has no authenticator")]
    public async Task A_permissioned_key_is_held_against_its_authenticator(int key, ulong idShift, string result, string words)
    {
        await using var rig = await CheckRig.StartAsync("dydx", new SandboxAccount { ApiWallets = 2 });
        var account = rig.Sandbox.Dydx.Accounts[0];
        var options = new DydxOptions
        {
            Network = DydxNetwork.Local,
            GrpcUrl = rig.Proxy.GrpcUrl,
            IndexerUrl = rig.Proxy.Url,
            PrivateKey = account.PermissionedKeys[key].PrivateKey,
            AccountAddress = account.Address,
            AuthenticatorId = account.PermissionedKeys[0].AuthenticatorId + idShift,
        };
        await using var exchange = new CheckedDydx(options, isSandbox: false);

        var finding = await exchange.Setup.Single(check => check.Name == "key").RunAsync(CheckRig.Patience, TestContext.Current.CancellationToken);

        Assert.Equal(result, finding.Result);
        Assert.Contains(words, finding.Detail);
    }
}
