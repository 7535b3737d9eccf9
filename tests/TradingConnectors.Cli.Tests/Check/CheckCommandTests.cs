using System.Text.RegularExpressions;
using TradingConnectors.Sandbox;

namespace TradingConnectors.Cli.Tests;

public sealed class CheckCommandTests
{
    private const string Key = "0x4c0883a69102937d6231471b5dbb6204fe5129617082792ae468d01a3f362318";

    [Theory]
    [InlineData("hyperliquid", "sandbox api clock key account-mode allowance connect market balance order-limit history book prices trades stream rate-limits replies")]
    [InlineData("dydx", "sandbox node indexer clock key account-mode allowance connect market balance order-limit history book prices trades stream node-lag indexer-lag rate-limits replies")]
    public async Task It_passes_on_the_sandbox_and_sends_no_action(string venue, string checks)
    {
        await using var rig = await CheckRig.StartAsync(venue);

        var output = await rig.RunAsync("--pair", "eth-usd");

        output.AssertNoneFailed();
        Assert.Equal(checks.Split(' '), output.Checks);
        Assert.All(output.Run.Lines, line => Assert.Equal(["check", "result", "detail"], line.EnumerateObject().Select(field => field.Name)));
        output.AssertResult("market", "pass", "ETH-USD");
        output.AssertResult("key", "pass", "can withdraw");
        Assert.Contains("Watching the feeds", output.Run.Errors);
        Assert.DoesNotContain(rig.Proxy.Sent, text => Regex.IsMatch(text, "^/exchange|BroadcastTx|\"signature\"|\"method\":\"post\""));
        Assert.All(rig.Proxy.UserAgents, agent => Assert.StartsWith("TradingConnectors/", agent));
    }

    [Fact]
    public async Task The_local_exchange_gets_the_checks_that_need_no_network_as_lines_of_text()
    {
        var run = (await CheckRig.RunAsync(CheckRig.PatientHost, "--venue", "local", "--trade")).Run;

        Assert.Equal(0, run.ExitCode);
        Assert.Matches(@"^pass  connect +A connector started", run.Output);
        Assert.Matches(@"\npass  order-cleanup +Nothing is left", run.Output);
        Assert.EndsWith("checks: none failed, 0 warnings.", run.Errors);
    }

    [Theory]
    [InlineData("", "Give --venue hyperliquid")]
    [InlineData("--venue " + Key, "Give --venue hyperliquid")]
    [InlineData("--venue dydx", "exactly one of")]
    [InlineData("--venue dydx --testnet --mainnet", "exactly one of")]
    [InlineData("--venue local --testnet", "need a network venue")]
    [InlineData("--venue dydx --sandbox " + Key, "--sandbox takes an address")]
    [InlineData("--venue local --pair ", "--pair takes a market")]
    [InlineData("--venue local --capture ", "--capture takes the name")]
    [InlineData("--venue local --capture nowhere/a.jsonl", "The capture file cannot be written")]
    [InlineData("--venue local --tarde", "\"--tarde\" is not")]
    [InlineData("--venue local " + Key, "in case it is a key")]
    [InlineData("--venue local --key=" + Key, "in case it is a key")]
    [InlineData("--venue hyperliquid --testnet", "Set HYPERLIQUID_PRIVATE_KEY")]
    [InlineData("--venue dydx --testnet", "Set DYDX_MNEMONIC")]
    public async Task A_bad_command_line_gets_one_sentence_that_quotes_no_key(string arguments, string words)
    {
        var run = (await CheckRig.RunAsync(CheckRig.PatientHost, arguments.Length == 0 ? [] : arguments.Split(' '))).Run;

        run.AssertRefused(words);
        Assert.DoesNotContain(Key[2..12], run.Errors);
    }

    [Theory]
    [InlineData("hyperliquid", "HYPERLIQUID_PRIVATE_KEY", Key + "0")]
    [InlineData("hyperliquid", "HYPERLIQUID_ACCOUNT_ADDRESS", Key)]
    [InlineData("hyperliquid", "HYPERLIQUID_URL", "ftp://127.0.0.1:0/" + Key)]
    [InlineData("dydx", "DYDX_MNEMONIC", Key)]
    [InlineData("dydx", "DYDX_AUTHENTICATOR_ID", Key)]
    public async Task A_bad_variable_is_named_and_not_quoted(string venue, string name, string value)
    {
        const string Nowhere = "http://127.0.0.1:0";
        var variables = new Dictionary<string, string> { ["HYPERLIQUID_URL"] = Nowhere, ["DYDX_GRPC_URL"] = Nowhere, ["DYDX_INDEXER_URL"] = Nowhere };
        variables["HYPERLIQUID_PRIVATE_KEY"] = Key;
        variables[name == "DYDX_MNEMONIC" ? name : "DYDX_PRIVATE_KEY"] = Key;
        variables[name] = value;

        var run = (await CheckRig.RunAsync(CheckRig.PatientHost with { Variable = variables.GetValueOrDefault }, "--venue", venue, "--testnet")).Run;

        run.AssertRefused(name);
        Assert.DoesNotContain(Key[2..12], run.Errors);
    }

    [Theory]
    [InlineData(503, "", "HTTP 503")]
    [InlineData(200, "<html>", "does not describe a sandbox")]
    [InlineData(200, """{"hyperliquid":{"accounts":[]}}""", "does not describe a sandbox")]
    public async Task A_server_that_is_no_sandbox_fails_and_is_asked_nothing_more(int status, string body, string words)
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        rig.Proxy.Answer("/sandbox/info", status, body);

        (await rig.RunAsync()).AssertFailed("sandbox", words);

        Assert.Equal(["/sandbox/info "], rig.Proxy.Sent.Distinct());
    }

    [Fact]
    public async Task The_exchange_can_neither_steer_the_terminal_nor_have_a_key_shown()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        var key = rig.Sandbox.Hyperliquid.Accounts[0].PrivateKey;
        rig.Proxy.Answer("/info {", 500, $"\u001b[2J\n\u00e2\u0080\u00ae {key.ToUpperInvariant()} {key[..30]}");

        var run = (await CheckRig.RunAsync(rig.Host, "--venue", "hyperliquid", "--sandbox", rig.Proxy.Url.ToString())).Run;

        Assert.Contains(@"[2J \u202e [removed] [removed]", run.Output);
        Assert.DoesNotContain(run.Output, character => char.IsControl(character) && character != '\n');
    }

    [Fact]
    public async Task An_own_key_from_the_environment_gets_a_warning_and_an_api_wallet_does_not()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid", new SandboxAccount { ApiWallets = 1 });
        var account = rig.Sandbox.Hyperliquid.Accounts[0];

        var own = await rig.RunWithKeyAsync("--testnet", account.PrivateKey);
        rig.Variables["HYPERLIQUID_ACCOUNT_ADDRESS"] = account.Address;
        var wallet = await rig.RunWithKeyAsync("--testnet", account.ApiWallets[0].PrivateKey);

        own.AssertNoneFailed();
        own.AssertResult("key", "warn", "can withdraw the funds. Approve an API wallet");
        wallet.AssertResult("key", "pass", "cannot withdraw");
    }
}
