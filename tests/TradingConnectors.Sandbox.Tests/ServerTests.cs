using System.Net;

namespace TradingConnectors.Sandbox.Tests;

public class ServerTests
{
    private static readonly SandboxMarket Doge = new() { TradingPair = "DOGE-USD", Price = 0.1m };

    [Fact]
    public async Task The_default_server_describes_itself_and_has_the_same_funded_accounts_every_time()
    {
        await using var server = await SandboxServer.StartAsync();
        await using var rig = await Rig.StartAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        var text = await http.GetStringAsync(new Uri(server.Url, "/sandbox/info"), Cancellation);

        var (info, root) = (JsonNode.Parse(text), $"127.0.0.1:{server.Url.Port}");
        Assert.Equal(server.InfoJson, text);
        Assert.Equal(($"http://{root}", $"http://{root}", $"ws://{root}/ws"), (info.Text("url"), info.Text("hyperliquid.url"), info.Text("hyperliquid.wsUrl")));
        Assert.Equal(Enumerable.Range(0, 4).Select(index => rig.Trader(index).Address), info.At("hyperliquid.accounts").Each("address"));
        Assert.Equal(["address", "privateKey"], info.At("hyperliquid.accounts.0")!.AsObject().Select(field => field.Key));
        Assert.Equal(1_000_000, (await rig.Trader(3).InfoAsync("clearinghouseState")).Number("withdrawable"));
    }

    [Fact]
    public async Task A_busy_port_is_named()
    {
        await using var first = await SandboxServer.StartAsync();

        var refusal = await Assert.ThrowsAsync<IOException>(() => SandboxServer.StartAsync(new() { Port = first.Url.Port }, Cancellation));

        Assert.Equal($"Port {first.Url.Port} on 127.0.0.1 is already in use. Choose another, or 0 for any free port.", refusal.Message);
    }

    [Theory]
    [InlineData("Origin", "http://example.invalid", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Host", "example.invalid", 403)]
    [InlineData("Origin", "http://127.0.0.1:PORT", 200)]
    [InlineData("Host", "localhost:PORT", 200)]
    public async Task Control_routes_refuse_a_foreign_origin_or_host(string header, string value, int status)
    {
        await using var rig = await Rig.StartAsync();
        using var request = new HttpRequestMessage(HttpMethod.Get, "/SandBox/info");
        request.Headers.Add(header, value.Replace("PORT", $"{rig.Server.Url.Port}", StringComparison.Ordinal));

        using var response = await rig.Http.SendAsync(request, Cancellation);

        Assert.Equal((HttpStatusCode)status, response.StatusCode);
    }

    [Fact]
    public async Task A_price_can_be_set_over_http_and_a_bad_one_is_explained()
    {
        await using var rig = await Rig.StartAsync();

        await rig.PostAsync("/sandbox/price", """{"tradingPair":"xyz:TSLA-USD","price":"410.5"}""");

        Assert.Equal("""{"xyz:TSLA":"410.5"}""", (await rig.InfoAsync(new { type = "allMids", dex = "xyz" })).ToText());
        Assert.Equal((HttpStatusCode.BadRequest, "A price of BTC-USD is from 0.1 to 1,000,000,000."), await rig.PostAsync("/sandbox/price", """{"tradingPair":"BTC-USD","price":"0"}"""));
        Assert.Contains("It has BTC-USD, ETH-USD", Assert.Throws<ArgumentException>(() => rig.Server.SetPrice("DOGE-USD", 1)).Message);
    }

    [Fact]
    public async Task Configured_markets_are_numbered_and_named_as_on_the_exchange()
    {
        await using var rig = await Rig.StartAsync(options =>
        {
            options.Markets.Add(new() { TradingPair = "HYPE/USDC", Price = 30 });
            options.Markets.Add(new() { TradingPair = "abc:kPEPE-USD", Price = 0.004m, SizeDecimals = 0 });
            options.Hyperliquid.MakerFeeRate = -0.0001m;
        });

        await rig.TradeAsync(1, 30, asset: 10_001);
        await rig.TradeAsync(10_000, 0.004m, asset: 120_000);

        var fills = await rig.Bob.FillsAsync();
        Assert.Equal(["abc:kPEPE", "@1"], fills.Each("coin"));

        // A builder's dex doubles a fee, but not a rebate.
        Assert.Equal(-0.004m, fills.Number("0.fee"));
        Assert.Equal(["USDC", "PURR", "HYPE", "USDH"], (await rig.InfoAsync(new { type = "spotMeta" })).At("tokens").Each("name"));
    }

    [Fact]
    public async Task A_bad_option_is_named()
    {
        (SandboxOptions Options, string Text)[] cases =
        [
            (new() { Port = 70_000 }, "Port must be from 0 to 65535"),
            (new() { TimeProvider = null! }, "TimeProvider must be"),
            (new() { BlockInterval = TimeSpan.Zero }, "BlockInterval must be"),
            (new() { Hyperliquid = null! }, "Hyperliquid must not be null"),
            (new() { Hyperliquid = { TakerFeeRate = 1 } }, "Hyperliquid.TakerFeeRate must be from 0 to 0.1"),
            (new() { Markets = null! }, "Markets must have from 1 to 100 entries"),
            (new() { Markets = [Doge, null!] }, "Markets[1] must not be null"),
            (new() { Markets = [Doge with { TradingPair = "DOGE" }, Doge] }, "Markets[0].TradingPair must look like"),
            (new() { Markets = [Doge, Doge with { TradingPair = "doge-usd" }] }, "Markets[1].TradingPair repeats"),
            (new() { Markets = [Doge with { SizeDecimals = 7 }] }, "Markets[0].SizeDecimals must be from 0 to 6"),
            (new() { Markets = [Doge with { Price = 0.00001m }] }, "Markets[0].Price must be from 0.0001 to"),
            (new() { Markets = [Doge with { Collateral = "USDH" }] }, "Markets[0].Collateral must be USDC"),
            (new() { Accounts = [new() { Balance = -1 }] }, "Accounts[0].Balance must be from 0 to 1,000,000,000,000"),
        ];

        foreach (var (options, text) in cases)
        {
            Assert.StartsWith($"SandboxOptions.{text}", (await Assert.ThrowsAsync<ArgumentException>(() => SandboxServer.StartAsync(options, Cancellation))).Message);
        }
    }
}
