using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Threading.Channels;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;

namespace TradingConnectors.Cli.Tests;

public sealed class HyperliquidFailureTests
{
    [Theory]
    [InlineData("exchangeStatus", 200, """{"time":1600000000000}""", "clock", "fail", "turn on time synchronisation")]
    [InlineData("userRole", 200, """{"role":"missing"}""", "key", "fail", "neither as an account nor as an API wallet")]
    [InlineData("userRole", 200, """{"role":"oracle"}""", "key", "fail", "the role \"oracle\"")]
    [InlineData("userAbstraction", 200, "\"sharedMargin\"", "account-mode", "fail", "sharedMargin")]
    [InlineData("userAbstraction", 200, "\"unifiedAccount\"", "account-mode", "pass", "share one balance")]
    [InlineData("userRateLimit", 200, """{"nRequestsUsed":10004,"nRequestsCap":10000}""", "allowance", "fail", "0 of its 10,000 actions left")]
    [InlineData("userRateLimit", 200, """{"nRequestsUsed":9900,"nRequestsCap":10000}""", "allowance", "warn", "100 of its 10,000 actions left")]
    [InlineData("userRateLimit", 200, """{"nRequestsUsed":0}""", "allowance", "fail", "could not be read: its field nRequestsCap is missing")]
    [InlineData("historicalOrders", 200, """[{"status":"open"},{"status":"parked"}]""", "history", "fail", "\"parked\"")]
    [InlineData("historicalOrders", 429, "null", "rate-limits", "warn", "turned away 2 of")]
    public async Task An_answer_decides_its_check(string request, int status, string answer, string check, string result, string words)
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        rig.Proxy.Answer(request, status, answer);
        if (check == "clock")
        {
            rig.Host = rig.Host with { FeedTimeout = CheckRig.Brief, StartTimeout = CheckRig.Brief };
        }

        var output = await rig.RunAsync();

        output.AssertResult(check, result, words);
        Assert.True(result != "fail" || output.Run.ExitCode == 1);
    }

    [Fact]
    [Slow]
    public async Task An_exchange_that_cannot_be_reached_ends_the_run()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        rig.Proxy.Answer("/info {", 502, "Bad Gateway");

        var output = await rig.RunAsync();

        output.AssertFailed("api", "HTTP 502 (Bad Gateway). Check this machine's network");
        Assert.Equal(["sandbox", "api"], output.Checks);
    }

    [Fact]
    public async Task One_failed_request_fails_no_check()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        var requests = 0;
        rig.Proxy.Handle("historicalOrders", (_, forward) => Interlocked.Increment(ref requests) == 1 ? Task.FromResult(new RewritingProxy.Reply(502, "")) : forward());

        (await rig.RunAsync()).AssertNoneFailed();

        Assert.Equal(2, requests);
    }

    [Fact]
    public async Task An_api_wallet_without_its_account_fails_and_no_connector_starts()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid", new SandboxAccount { ApiWallets = 1 });
        var account = rig.Sandbox.Hyperliquid.Accounts[0];

        var output = await rig.RunWithKeyAsync("--testnet", account.ApiWallets[0].PrivateKey);

        output.AssertFailed("key", $"Set HYPERLIQUID_ACCOUNT_ADDRESS to {account.Address}");
        output.AssertFailed("connect", "is an API wallet");
    }

    [Fact]
    public async Task An_api_wallet_that_expires_tomorrow_gets_a_warning()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid", new SandboxAccount { ApiWallets = 1 });
        var account = rig.Sandbox.Hyperliquid.Accounts[0];
        rig.Variables["HYPERLIQUID_ACCOUNT_ADDRESS"] = account.Address;
        rig.Proxy.Answer("extraAgents", 200, $$"""[{"address":"{{account.ApiWallets[0].Address}}","validUntil":{{DateTimeOffset.UtcNow.AddDays(1).ToUnixTimeMilliseconds()}}}]""");

        (await rig.RunWithKeyAsync("--testnet", account.ApiWallets[0].PrivateKey)).AssertResult("key", "warn", "cannot even cancel");
    }

    [Fact]
    public async Task A_start_that_never_ends_fails_in_time()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        rig.Proxy.RewriteFrames("subscriptionResponse", _ => null);
        rig.Host = rig.Host with { StartTimeout = CheckRig.Brief };

        (await rig.RunAsync()).AssertFailed("connect", "did not start within 500 ms");
    }

    [Fact]
    public async Task A_misspelt_pair_fails_and_the_account_is_still_checked()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");

        var output = await rig.RunAsync("--pair", "BTC-USDT");

        output.AssertFailed("market", "BTC-USDT");
        output.AssertResult("balance", "pass", "1,000,000 USDC");
    }

    [Fact]
    public async Task An_account_without_funds_fails()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid", new SandboxAccount { Balance = 0, SpotBalance = 0 });

        (await rig.RunAsync()).AssertFailed("balance", "holds no funds. Deposit");
    }

    [Theory]
    [Slow]
    [InlineData("book", "l2Book", "bbo")]
    [InlineData("prices", "activeAssetCtx")]
    [InlineData("trades", "trades")]
    public async Task A_feed_that_never_answers_fails(string check, params string[] feeds)
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        Array.ForEach(feeds, feed => rig.Proxy.RewriteFrames($"\"{feed}\"", _ => null));
        rig.Host = rig.Host with { FeedTimeout = CheckRig.Brief };

        (await rig.RunAsync()).AssertFailed(check, "No answer came within 500 ms.");
    }

    [Fact]
    [Slow]
    public async Task A_book_that_is_withdrawn_while_it_is_watched_fails_and_so_does_a_stream_that_is_cut_twice()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        var isCut = false;
        var books = Channel.CreateUnbounded<string>();
        var prices = Channel.CreateUnbounded<string>();
        var connections = Channel.CreateUnbounded<string>();
        rig.Proxy.RewriteFrames("\"channel\":\"l2Book\"", frame => isCut ? null : Noted(books, frame));
        rig.Proxy.RewriteFrames("\"channel\":\"activeAssetCtx\"", frame => Noted(prices, frame));
        rig.Proxy.RewriteFrames("\"channel\":\"bbo\"", frame => isCut ? null : frame);
        rig.Proxy.RewriteFrames("\"type\":\"orderUpdates\"", frame => isCut ? Noted(connections, frame) : frame);
        rig.Host = rig.Host with { Observe = CutTwiceAsync };

        var output = await rig.RunAsync();

        output.AssertFailed("book", "withdrawn as stale or lost");
        output.AssertFailed("stream", "ended 2 times");

        static string Noted(Channel<string> seen, string frame)
        {
            seen.Writer.TryWrite(frame);
            return frame;
        }

        async Task CutTwiceAsync(CancellationToken token)
        {
            // The frames that follow the first book on its connection leave the connector time to have served it.
            await books.Reader.ReadAsync(token);
            for (var frames = prices.Reader.Count + 3; frames > 0; frames--)
            {
                await prices.Reader.ReadAsync(token);
            }

            isCut = true;
            for (var cut = 0; cut < 2; cut++)
            {
                rig.Sandbox.Hyperliquid.DropSockets();
                await connections.Reader.ReadAsync(token);
            }
        }
    }

    [Fact]
    [Slow]
    public async Task Requests_that_keep_being_turned_away_fail_the_rate_limits()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        Array.ForEach(["historicalOrders", "userRateLimit", "userFunding"], request => rig.Proxy.Answer(request, 429, "null"));

        (await rig.RunAsync()).AssertFailed("rate-limits", "stop other programs");
    }

    [Fact]
    public async Task A_market_that_cannot_be_read_fails_the_replies()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        rig.Proxy.Rewrite("\"type\":\"meta", answer => Regex.Replace(answer, "\"szDecimals\":2\\b", "\"szDecimals\":\"two\""));

        (await rig.RunAsync()).AssertFailed("replies", "could not read");
    }

    [Fact]
    public async Task A_special_status_of_the_exchange_gets_a_warning()
    {
        await using var rig = await CheckRig.StartAsync("hyperliquid");
        rig.Proxy.Rewrite("exchangeStatus", answer => new JsonObject { ["time"] = (long)JsonNode.Parse(answer)!["time"]!, ["specialStatuses"] = new JsonArray("postOnly") }.ToJsonString());

        (await rig.RunAsync()).AssertResult("market", "warn", "postOnly");
    }
}
